use super::*;
use engine::random::Random;
use std::f64::consts::TAU;

/// Options as the command takes them, like `fps=24 pick=ball`.
fn reader(options: &str) -> CurveReader {
    let option = |name: &str| options.split(' ').find_map(|word| word.strip_prefix(name));
    let number = |name| option(name).map(|text| text.parse().unwrap());
    let pick = option("pick=").map(|pick| pick.replace('~', " "));
    CurveReader::new(Options {
        fps: number("fps="),
        scale: number("scale="),
        pick,
        relative: false,
    })
}

#[track_caller]
fn read(text: &str, options: &str) -> (Curve, String) {
    let mut reader = reader(options);
    let curves = reader.read_bytes(text.as_bytes(), Some(Control::Speed));
    (curves.unwrap_or_else(|error| panic!("{error}\n{text}")).remove(0), reader.reports.remove(0))
}

/// It goes at 0.5 m/s from the start of the take, for 2 s.
#[track_caller]
fn assert_steady(text: &str, options: &str) -> String {
    let (curve, report) = read(text, options);
    let is_steady = curve.points().iter().all(|point| (point.value - 0.5).abs() < 0.005);
    assert!(is_steady && (curve.last().time - 2.0).abs() < 0.01, "{report}\n{text}");
    report
}

#[track_caller]
fn assert_refused(text: &str, options: &str, words: &[&str]) {
    let curves = reader(options).read_bytes(text.as_bytes(), Some(Control::Speed));
    let message = curves.expect_err(text).to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

/// Under `head`, 2 s of rows at 25 fps. `row` is given the frame, the seconds, and x and y in metres
/// of a thing that goes at 0.5 m/s.
fn sheet(head: &str, row: impl Fn(usize, f64, f64, f64) -> String) -> String {
    let row = |frame: usize| {
        let time = frame as f64 / 25.0;
        row(frame, time, 1.0 + 0.3 * time, 2.0 + 0.4 * time) + "\n"
    };
    format!("{head}\n") + &(0..=50).map(row).collect::<String>()
}

#[test]
fn a_unit_of_length_is_read_wherever_it_stands() {
    for (head, size) in [
        ("time (s),x (in),y (in)", 0.0254),
        ("t,x_ft,y_ft", 0.3048),
        ("Time,PosX [Inches],PosY [Inches]", 0.0254),
        ("time,x in mm,y in mm", 0.001),
        ("time,x (cm),y", 0.01),
        ("time,x,y\ns,yd,yd", 0.9144),
        ("Ball on table (cm)\ntime,x,y", 0.01),
        ("# Units: feet\n# Camera 2\ntime,x,y", 0.3048),
        ("All positions are in millimetres,,\n\ntime,x,y", 0.001),
        ("time,left_foot_x,left_foot_y", 1.0),
        ("time,px,py", 1.0),
    ] {
        assert_steady(&sheet(head, |_, t, x, y| format!("{t},{},{}", x / size, y / size)), "");
    }
    assert_steady(
        &sheet("time,x,y", |_, t, x, y| format!("{t},{} cm,{} mm", x * 1e2, y * 1e3)),
        "",
    );
}

#[test]
fn a_speed_is_read_in_its_unit() {
    for (heading, value, options) in [
        ("speed (kph)", 1.8, ""),
        ("Speed [km/hr]", 1.8, ""),
        ("speed_mph", 1.118, ""),
        ("ball speed (ft/s)", 1.640, ""),
        ("velocity_cm_per_s", -50.0, ""),
        ("Speed (m s-1)", 0.5, ""),
        ("speed (knots)", 0.972, ""),
        ("speed (px/frame)", 10.0, "fps=25 scale=0.002"),
    ] {
        assert_steady(&format!("time,{heading}\n0,{value}\n2,{value}"), options);
    }
    assert_steady("t,vx,vy\n0,0.3,-0.4\n2,0,0.5", "");
    assert_refused("time,speed (furlongs/week)\n0,1", "", &["furlongs", "unit"]);
}

#[test]
fn only_a_position_is_taken_for_one() {
    for others in [
        "orientation.x,orientation.y,orientation.z,orientation.w",
        "qx,qy,qz,qw",
        "v_{x},v_{y},a_{x},a_{y}",
        "RotationX,RotationY,ScaleX,ScaleY",
        "gyro_x,gyro_y,x (m/s),y (m/s)",
        "pixel_{x},pixel_{y},w,h",
    ] {
        let row = |_, t: f64, x, y| format!("{0},{1},{0},{1},{y},{t},{x}", (9.0 * t).sin(), t * t);
        assert_steady(&sheet(&format!("{others},y,time,x"), row), "");
    }
}

#[test]
fn several_things_are_named_and_one_can_be_picked() {
    let wide = sheet("time,nose_x,nose_y,TailX,TailY", |_, t, x, y| format!("{t},{t},0,{x},{y}"));
    assert_refused(&wide, "", &["\"nose\"", "\"tail\"", "--pick"]);
    assert_refused(&wide, "pick=paw", &["paw", "\"nose\""]);
    assert!(assert_steady(&wide, "pick=Tail").contains("of \"tail\""));
    assert_steady(&sheet("t,x1,y1,x2,y2", |_, t, x, y| format!("{t},0,0,{x},{y}")), "pick=2");

    for key in ["track_id", "id", "which"] {
        let long =
            sheet(&format!("{key},t,x,y"), |_, t, x, y| format!("7,{t},0,{t}\n8,{t},{x},{y}"));
        assert_refused(&long, "", &[&format!("\"{key} 8\""), "--pick"]);
        assert_steady(&long, "pick=8");
    }
    let block =
        |name: &str, pace: f64| sheet("", |_, t, x, y| format!("{name},{t},{},{y}", pace * x));
    assert_steady(&format!("name,t,x,y{}{}", block("cube", 3.0), block("ball", 1.0)), "pick=ball");
    assert_refused(&sheet("t,x,y", |_, t, x, y| format!("{t},0,0\n{t},{x},{y}")), "", &["several"]);
    assert_steady(&sheet("id,t,x,y", |frame, t, x, y| format!("{frame},{t},{x},{y}")), "");
}

#[test]
fn a_clock_may_start_anywhere() {
    type Clock<'a> = &'a dyn Fn(usize, f64) -> String;
    let clocks: [(&str, Clock); 9] = [
        ("frame", &|frame, _| (1001 + frame).to_string()),
        ("time", &|_, t| (4.0 + t).to_string()),
        ("t", &|_, t| (t - 0.6).to_string()),
        ("timestamp", &|_, t| (1.7e9 + t).to_string()),
        ("timestamp", &|_, t| (1.7e12 + 1e3 * t).to_string()),
        ("time_us", &|_, t| (9e8 + 1e6 * t).to_string()),
        ("time", &|_, t| format!("2026-02-28T23:59:{:06.3}Z", 57.0 + t)),
        ("time", &|_, t| match 59.0 + t {
            late @ 60.0.. => format!("2028-03-01 00:00:{:06.3}", late - 60.0),
            early => format!("2028-02-29 23:59:{early:06.3}"),
        }),
        ("tc", &|frame, _| format!("10;00;{:02};{:02}", frame / 25, frame % 25)),
    ];
    for (heading, clock) in clocks {
        let row = |frame, t, x, y| format!("{},{x},{y}", clock(frame, t));
        assert_steady(&sheet(&format!("{heading},x,y"), row), "fps=25");
    }
    // A curve that is drawn to picture keeps its place.
    assert_eq!(read("time,speed\n3,0\n4,1", "").0.last().time, 4.0);
    assert_steady("Timecode,Speed\n01;00;00;02,0.5\n01;00;02;02,0.5", "fps=29.97");
}

#[test]
fn a_frame_rate_is_taken_from_the_file() {
    for title in ["# fps: 25", "Frame rate,25,Camera,2", "Take 3 at 25 fps", "FREQUENCY\t25"] {
        assert_steady(
            &sheet(&format!("{title}\nframe,x,y"), |frame, _, x, y| format!("{frame},{x},{y}")),
            "",
        );
    }
    let text = sheet("fps=50\nframe,x,y", |frame, _, x, y| format!("{frame},{x},{y}"));
    assert!(assert_steady(&text, "fps=25").contains("at 25 fps, though it says 50"));
    assert_refused(&sheet("x,y", |_, _, x, y| format!("{x},{y}")), "", &["--fps"]);
}

#[test]
fn lost_frames_are_bridged() {
    for lost in [",", "nan,nan", "NA,NA", "#N/A,#DIV/0!", "1.3,", "-1,-1", "0,0"] {
        let row = |frame, t, x, y| {
            if (20..25).contains(&frame) { format!("{t},{lost}") } else { format!("{t},{x},{y}") }
        };
        assert!(assert_steady(&sheet("time,x,y", row), "").contains("bridged: 5"));
    }
    let glitch = |frame, t, x, y| format!("{t},{},{y}", if frame == 9 { 5.0 } else { x });
    assert_steady(&sheet("time,x,y", glitch), "");
}

#[test]
fn after_effects_gives_its_position_and_its_rate() {
    let head = "Adobe After Effects 8.0 Keyframe Data\n\n\tUnits Per Second\t25\n\tSource Pixel Aspect Ratio\t2\n\
                \tComp Pixel Aspect Ratio\t1\n\nTransform\tScale\n\tFrame\tX percent\tY percent\t\n\t0\t1\t1\t\n\t9\t90\t90\t\n\n";
    let point = |name: &str, pace: f64| {
        let head = format!("Motion Trackers\tTracker #1\t{name}\n\tFrame\tX pixels\tY pixels");
        sheet(&head, |frame, _, x, y| {
            format!("\t{frame}\t{}\t{}", pace * 250.0 * x, pace * 500.0 * y)
        }) + "\n"
    };
    let size =
        "Motion Trackers\tTracker #1\tTrack Point #1\tSearch Size\n\tFrame\tX \tY\n\t\t40\t40\n\n";
    let tracked = [
        head,
        size,
        &point("Track Point #1\tFeature Center", 1.0),
        &point("Track Point #1\tAttach Point", 1.0),
    ]
    .concat();
    assert_steady(&tracked, "scale=0.002");
    assert_refused(&tracked, "", &["pixels", "--scale"]);
    let two = point("Track Point #2\tAttach Point", 2.0);
    assert_refused(&(tracked.clone() + &two), "scale=0.002", &["Point #1", "Point #2"]);
    assert!((read(&(tracked + &two), "scale=0.002 pick=2").0.at(1.0) - 1.0).abs() < 1e-3);

    let axis =
        |name: &str, keys: &str| format!("Transform\t{name} Position\n\tFrame\tpixels\t\n{keys}\n");
    let keyed =
        [head, &axis("X", "\t0\t0\n\t25\t150\n\t50\t150\n"), &axis("Y", "\t0\t0\n\t25\t200\n")]
            .concat();
    let curve = read(&keyed, "scale=0.002").0;
    assert_eq!([0.99, 1.01].map(|time| curve.at(time)), [0.5, 0.0]);
}

#[test]
fn deeplabcut_counts_frames_and_pixels_and_doubts_itself() {
    let head = "scorer,DLC,DLC,DLC,DLC,DLC,DLC\nindividuals,a,a,a,b,b,b\nbodyparts,top,top,top,top,top,top\n\
                coords,x,y,likelihood,x,y,likelihood";
    let text = sheet(head, |frame, _, x, y| match frame {
        30 => format!("{frame},1,1,1,5,900,0.02"),
        _ => format!("{frame},1,1,1,{},{},0.99", 500.0 * x, 500.0 * y),
    });
    assert_steady(&text, "fps=25 scale=0.002 pick=b");
    assert_refused(&text, "fps=25 pick=b", &["--scale"]);
    assert_refused(&text, "fps=25 scale=0.002", &["\"a top\"", "\"b top\""]);
}

#[test]
fn motive_gives_its_unit_and_its_rigid_body() {
    let head = "Format Version,1.23,Take Name,in feet,Capture Frame Rate,120,Export Frame Rate,25,Length Units,Centimeters\n\n\
                ,Type,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body,Rigid Body Marker,Rigid Body Marker,Rigid Body Marker\n\
                ,Name,Ball,Ball,Ball,Ball,Ball,Ball,Ball,Ball:Marker1,Ball:Marker1,Ball:Marker1\n,ID,1,1,1,1,1,1,1,2,2,2\n\
                ,,Rotation,Rotation,Rotation,Position,Position,Position,Mean Marker Error,Position,Position,Position\n\
                Frame,Time (Seconds),X,Y,Z,X,Y,Z,,X,Y,Z";
    let text = sheet(head, |frame, t, x, y| {
        format!("{frame},{t},{frame},0,0,{},9,{},0.1,0,{frame},0", 100.0 * x, 100.0 * y)
    });
    assert!(assert_steady(&text, "").contains("of \"Ball\" in cm"));
}

#[test]
fn tracker_and_trackpy_are_read_as_they_come() {
    let row = |_, t: f64, x: f64, y: f64| format!("{t:E}\t{x:E}\t{y:E}\t\t").replace('.', ",");
    assert_steady(&sheet("mass_A\nt\tx\ty\tv\t", row), "");
    let several =
        sheet("#multi:\n,mass A,,,mass B,,,\nt,frame,x,y,frame,x,y,", |frame, t, x, y| {
            format!("{t},{frame},0,0,{frame},{x},{y},")
        });
    assert_steady(&several, "pick=mass~B");

    let spots = sheet(",y,x,mass,size,ecc,signal,raw_mass,ep,frame,particle", |frame, _, x, y| {
        format!("{frame},{},{},4000,2.5,0.1,30,9000,0.1,{frame},0", 500.0 * y, 500.0 * x)
    });
    let curves = reader("fps=25 scale=0.002").read_bytes(spots.as_bytes(), None).unwrap();
    assert!(curves.len() == 1 && (curves[0].at(1.0) - 0.5).abs() < 1e-3);
    assert_refused(&spots, "fps=25", &["pixels"]);
}

#[test]
fn kinovea_is_read_with_its_hundredths_of_a_second() {
    let track = |name: &str, pace: f64| {
        let row = |frame: i32| {
            let time = f64::from(frame) / 30.0;
            format!("0:00:{:05.2} {:.2} 7.00 \n", time, pace * time).replacen('.', ":", 1)
        };
        format!("# {name}\n{}\n", (0..=60).map(row).collect::<String>())
    };
    let text = format!(
        "#Kinovea Trajectory data export\n#T X Y\n\n{}{}",
        track("Hip", 9.0),
        track("Ball", 50.0)
    );
    assert_steady(&text, "scale=0.01 pick=ball");
    assert_refused(&text, "pick=ball", &["--scale"]);
    assert_refused(&text, "scale=0.01", &["\"Hip\"", "\"Ball\""]);
    assert_steady("Time (ms);Trajectory 1\n0;0,5\n2000;0,5", "");
}

/// 4 s at `fps` along `way`, with noise of that deviation in metres.
fn noisy(fps: f64, noise: f64, seed: u64, way: impl Fn(f64) -> [f64; 2]) -> Curve {
    let mut random = Random::keyed(seed);
    let row = |frame: usize| {
        let mut noise = || noise * f64::from(random.signed() + random.signed() + random.signed());
        let [x, y] = way(frame as f64 / fps);
        format!("{frame},{},{}\n", x + noise(), y + noise())
    };
    read(
        &format!("frame,x,y\n{}", (0..=4 * fps as usize).map(row).collect::<String>()),
        &format!("fps={fps}"),
    )
    .0
}

#[test]
fn noise_is_not_movement_and_a_stop_stays_sharp() {
    for (seed, (fps, noise)) in (0..).zip([(24.0, 1e-3), (30.0, 2e-3), (60.0, 1e-3), (240.0, 3e-4)])
    {
        let curve =
            noisy(fps, noise, seed, |time| [0.3, 0.4].map(|pace| pace * (time.clamp(1.0, 2.0))));
        for time in (0..400).map(|step| f64::from(step) / 100.0) {
            let speed = if (1.0..2.0).contains(&time) { 0.5 } else { 0.0 };
            let is_at_a_corner = (time - 1.0).abs().min((time - 2.0).abs()) < 1.5 / fps.min(100.0);
            assert!(
                is_at_a_corner || (curve.at(time as f32) - speed).abs() < 0.01,
                "{fps} fps, {time} s"
            );
        }
        assert_eq!(curve.at(3.0), 0.0);
        assert!(
            noisy(fps, noise, seed, |_| [1.0; 2]).points().iter().all(|point| point.value == 0.0)
        );
    }
}

#[test]
fn an_error_that_wanders_is_not_movement_either() {
    let (mut random, mut error) = (Random::keyed(5), [0.0; 2]);
    let row = |frame: usize| {
        error = error.map(|last| 0.7 * last + 1e-3 * random.signed());
        format!("{frame},{},{}\n", error[0], error[1])
    };
    let curve = read(&format!("frame,x,y\n{}", (0..600).map(row).collect::<String>()), "fps=60").0;
    assert!(curve.points().iter().map(|point| point.value).sum::<f32>() / 600.0 < 1e-3);
}

#[test]
fn movement_is_not_noise() {
    let creeping = noisy(60.0, 1e-3, 1, |time| [0.02 * time, 0.0]);
    assert!(creeping.points().iter().all(|point| (point.value - 0.02).abs() < 0.005));
    let slowing = noisy(60.0, 1e-3, 1, |time| [time - time * time / 8.0, 0.0]);
    assert!(
        [0.5, 2.0, 3.5].iter().all(|&time| (slowing.at(time) - (1.0 - time / 4.0)).abs() < 0.02)
    );
    // A small circle, twice a second, has large differences and no noise.
    let circling = noisy(24.0, 0.0, 1, |time| {
        <[f64; 2]>::from((2.0 * TAU * time).sin_cos()).map(|part| 0.01 * part)
    });
    let chord = 0.02 * (TAU / 24.0).sin() * 24.0;
    assert!(circling.points().iter().all(|point| (f64::from(point.value) - chord).abs() < 1e-4));
    let sparse = read("t,x\n0,0\n1,1\n2,1\n3,3", "").0;
    assert_eq!([0.99, 1.01, 1.99, 2.01].map(|time| sparse.at(time)), [1.0, 0.0, 0.0, 2.0]);
}

#[test]
fn strokes_are_kept_under_jitter_however_quick_they_are() {
    for (seed, (fps, hz, metres, noise)) in (0..).zip([
        (24.0, 1.0, 0.2, 1e-3),
        (24.0, 2.0, 0.2, 6e-4),
        (24.0, 3.0, 0.2, 6e-4),
        (25.0, 3.3, 0.15, 2e-3),
        (30.0, 4.7, 0.05, 3e-4),
        (60.0, 2.5, 0.1, 1e-3),
        (24.0, 7.0, 0.015, 2e-4),
    ]) {
        let way = |time: f64| [metres * (std::f64::consts::TAU * hz * time).sin(), 0.0];
        let curve = noisy(fps, noise, seed, way);
        // The speed from frame to frame, which is all that the track can show.
        let (mut miss, mut sum) = (0.0, 0.0);
        for time in (2..(3.9 * fps) as usize).map(|frame| frame as f64 / fps) {
            let seen = (way(time + 1.0 / fps)[0] - way(time)[0]).abs() * fps;
            miss += (f64::from(curve.at((time + 0.5 / fps) as f32)) - seen).abs();
            sum += seen;
        }
        assert!(miss < 0.12 * sum, "{hz} Hz at {fps} fps is {:.2} off", miss / sum);
    }
}

#[test]
fn a_unit_that_cannot_be_read_is_not_taken_for_metres_or_seconds() {
    assert_refused("time,x (мм)\n0,0\n1,5", "", &["мм", "plain letters"]);
    assert_refused("time (Âµs),speed\n0,0\n100,1", "", &["plain letters"]);
}
