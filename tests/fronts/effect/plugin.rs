use super::*;
use knockabout::Control;

fn stereo() -> Vec<Vec<f32>> {
    let left = noise(1.2, taps(&[(0.05, -8.0), (0.3, -20.0), (0.45, -3.0)], 0.06));
    vec![left.clone(), (0..left.len()).map(|index| 0.7 * left[index.saturating_sub(9)]).collect()]
}

fn it_gives_the_commands_samples_at_any_block_size(format: Format) {
    let home = Home::new();
    write_wav(&home, "in.wav", 48_000, &stereo());
    for words in [
        "as=ring size=0.8 room=0.2 pan=0.3 distance=3",
        "as=hit mode=bounce brightness=0.5 mix=0.6",
        "as=move mode=roll brightness=1",
    ] {
        let sound = preset(&format!("{CAUSES} {words}"));
        home.write("sound.toml", sound.to_string());
        home.run("render --preset sound.toml --input in.wav --length 1.3 --bits 32 -o out.wav");
        let written = home.read("out.wav").part(0.0, 2.0 * 1.2);
        assert!(written.peak() > 0.01);
        for block in [1, 37, 4096] {
            let played = effect(format, &sound).feed(&[], stereo(), block).unwrap();
            let frames = played[0].iter().zip(&played[1]).flat_map(|(&left, &right)| [left, right]);
            assert!(frames.eq(written.samples.iter().copied()), "{words} in blocks of {block}");
        }
    }
}

fn automation_lands_alike_at_any_block_size(format: Format) {
    let step = |at: usize, name, from, to| [(at, Set(name, from)), (at + 1, Set(name, to))];
    let events = [
        step(5000, "Size", "30 cm", "70 cm"),
        step(9001, "Mix", "1", "0.4"),
        step(13_000, "As", "ring", "hit"),
        step(30_000, "Input gain", "0", "6"),
    ];
    let play = |block| {
        effect(format, &preset("as=ring")).feed(events.as_flattened(), stereo(), block).unwrap()
    };
    let whole = play(4096);
    assert!(play(1) == whole && play(37) == whole);
}

fn dry_or_bypassed_the_output_is_the_input(format: Format) {
    let loud: Vec<Vec<_>> =
        stereo().iter().map(|own| own.iter().map(|sample| 3.0 * sample + 0.1).collect()).collect();
    for event in [Set("Mix", "0"), Set("Bypass", "on")] {
        for words in ["as=ring input_gain=12", "as=hit", "as=move"] {
            assert!(
                effect(format, &preset(words)).feed(&[(0, event)], loud.clone(), 100).unwrap()
                    == loud
            );
        }
    }
}

fn bypass_does_not_click(format: Format) {
    let tone = signal(1.0, |time| 0.5 * (TAU * 100.0 * time).sin());
    let events = [(12_120, Set("Bypass", "on")), (36_120, Set("Bypass", "off"))];
    let heard = effect(format, &preset("as=hit threshold=0"))
        .feed(&events, vec![tone.clone(); 2], 512)
        .unwrap();
    assert!(heard[0].windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.01));
    assert!(heard[0][15_000..36_000] == tone[15_000..36_000] && heard[0][40_000..] == [0.0; 8000]);
}

fn a_mono_track_gets_the_middle(format: Format) {
    let (sound, input) = (preset("as=ring size=0.8 mix=0.8"), stereo().swap_remove(0));
    let mut mono = inactive_one(format, Product::Effect);
    mono.choose_mono().unwrap();
    mono.load(&sound.to_string()).unwrap();
    mono.activate(RATE.into()).unwrap();
    let both = effect(format, &sound).feed(&[], vec![input.clone(); 2], 512).unwrap();
    assert!(mono.feed(&[], vec![input], 700).unwrap() == [middle(both, RATE).samples]);
}

fn it_lists_the_inputs_controls_first_and_a_project_holds_them(format: Format) {
    let mut first = effect(format, &preset("as=ring"));
    let changes =
        [Set("As", "hit"), Set("Threshold", "-25 dB"), Set("Gap", "200 ms"), Set("Bypass", "on")];
    first.play(&changes.map(|event| (0, event)), 1, 1).unwrap();
    let mut second = inactive_one(format, Product::Effect);
    second.restore(&first.save().unwrap()).unwrap();
    let listed: Vec<_> =
        second.parameters().unwrap().into_iter().map(|p| p.name + " " + &p.text).collect();
    let own = "As Hit,Mix 1.00,Input gain 0.0 dB,Threshold -25.0 dB,Gap 0.2 s,Brightness 0.00,Follower Hardness,Bypass On";
    assert_eq!((listed[..8].join(","), listed.len()), (own.into(), 8 + Control::ALL.len()));
}

#[test]
fn another_body_takes_over_from_a_ring_without_a_step() {
    let table = |hz: f32| preset(&format!("as=ring\n[table]\npartials = [[{hz}, 4, 0]]"));
    let mut host = effect(Vst3, &table(200.0));
    let before = host
        .feed(&[], vec![noise(0.3, taps(&[(0.0, -6.0)], 0.01)); 2], 512)
        .unwrap()
        .swap_remove(0);
    host.load(&table(900.0).to_string()).unwrap();
    let samples = [&before[12_000..], &host.play(&[], 4800, 512).unwrap()[0]].concat();
    let ending = Signal { samples, rate: RATE };
    assert!(ending.samples.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.04 * ending.peak()));
    let after = middle(host.feed(&[], vec![noise(0.5, |_| 0.1); 2], 512).unwrap(), RATE);
    assert!(cents(after.pitch(100.0, 2000.0), 900.0).abs() < 10.0);
    assert!(host.plugin::<xtask::Vst3>().unwrap().tail() > 0);
}

in_both_formats!(
    it_gives_the_commands_samples_at_any_block_size,
    automation_lands_alike_at_any_block_size,
    dry_or_bypassed_the_output_is_the_input,
    bypass_does_not_click,
    a_mono_track_gets_the_middle,
    it_lists_the_inputs_controls_first_and_a_project_holds_them,
);
