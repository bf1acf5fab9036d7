//! Curves from files.

use crate::home::Home;

const ROLL: &str = "--set mode=roll --length 0.6";

#[test]
fn a_curve_reads_the_same_however_it_was_saved() {
    let home = Home::new();
    let expected = home.render(&format!("{ROLL} --automate speed=0:0.25,0.5:1.5"));
    for (text, words) in [
        ("time,speed\n0,0.25\n0.5,1.5\n", "a.csv"),
        ("0,0.25\n0.5,1.5", "speed=a.csv"),
        (
            "\u{feff}Ball over time\r\n\r\nTime (ms);Value\r\n0;0,25\r\n;\r\n500;1,5\r\n",
            "speed=a.csv",
        ),
        ("t\tx\tSpeed\ns\tm\tm/s\n0\t3\t0.25\n0.25\t4\t\n0.5\t9\t1.5", "a.csv"),
        ("Frame,Speed (cm/s)\n0,25\n12,150", "a.csv --fps 24"),
        ("frame,speed\n1000,0.25\n1025,1.5", "a.csv --fps 50 --start 20"),
        ("Timecode,speed\n01:00:09:18,0.25\n01:00:10:06,1.5", "a.csv --fps 24"),
    ] {
        home.write("a.csv", text);
        assert!(home.render(&format!("{ROLL} --automate {words}")) == expected, "{text}");
    }
    let place =
        u64::from_le_bytes(home.chunk("out.wav", b"bext").unwrap()[338..346].try_into().unwrap());
    assert_eq!(place, 360_975 * 480);
}

#[test]
fn positions_stand_in_for_speed() {
    let home = Home::new();
    let expected = home.render(&format!("{ROLL} --automate speed=0.125:2,0.375:1"));
    for (text, words) in [
        ("time,pos.x,pos.y,rot.x\n0,0,0,9\n0.25,0.3,0.4,50\n0.5,0.3,0.15,2", "a.csv"),
        ("time,X (px),Y (px)\n0,0,0\n0.25,300,400\n0.5,300,150", "a.csv --scale 0.001"),
        ("time,position\n0,4\n0.25,4.5\n0.5,4.25", "speed=a.csv"),
    ] {
        home.write("a.csv", text);
        assert!(home.render(&format!("{ROLL} --automate {words}")) == expected, "{text}");
    }
}

#[test]
fn a_mistake_in_a_curve_is_named_by_its_line() {
    let home = Home::new();
    for (text, expected) in [
        ("time,speed\n0,1\n1,fast", &["a.csv", "line 3", "fast"][..]),
        ("time,speed\n2,1\n1,1", &["line 3", "back in time"]),
        ("time,speed\n0,11", &["line 2", "0 to 10"]),
        ("frame,speed\n0,1", &["--fps"]),
        ("time,x (px)\n0,1\n1,2", &["--scale"]),
        ("time,x\n0,0\n1,500", &["line 3", "--scale"]),
        ("time,a,b\n0,1,2", &["which column"]),
        ("time,speed\n", &["needs points"]),
        ("", &["headings"]),
    ] {
        home.write("a.csv", text);
        home.refuses("render --automate speed=a.csv -o out.wav", expected);
    }
}

#[test]
fn the_command_says_what_it_took_a_track_for() {
    let home = Home::new();
    home.write("a.csv", "frame,a_x (in),b_x (in)\n1001,0,0\n1025,10,5\n1049,30,5");
    home.refuses("render --automate a.csv --fps 24 -o out.wav", &["\"a\", \"b\"", "--pick"]);
    assert_eq!(
        home.run("render --set mode=roll --automate a.csv --fps 24 --pick a -o out.wav"),
        "read speed from a_x (in) of \"a\" in inches, by frame at 24 fps: 2 s, up to 0.508 m/s; \
         the take begins at 41.71 s\n"
    );
}
