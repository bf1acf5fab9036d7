use super::*;

const CLEAN: &str = "frequency_hz,t60_s,gain_db\n440,2,0\n1234.5,0.5,-6.0206\n5000,0.125,-20\n";

fn rows(text: &str) -> Vec<Row> {
    super::read(text.as_bytes(), None).unwrap_or_else(|error| panic!("{error}\n{text}")).rows
}

#[track_caller]
fn assert_clean(text: &str) {
    let (found, clean) = (rows(text), rows(CLEAN));
    assert_eq!(found.len(), clean.len(), "{text}");
    for (a, b) in found.iter().zip(clean) {
        let near = (a.hz / b.hz - 1.0).abs() < 1e-6
            && (a.t60 / b.t60 - 1.0).abs() < 1e-4
            && (a.gain_db - b.gain_db).abs() < 1e-3;
        assert!(near, "{a:?} is not {b:?} in\n{text}");
    }
}

#[track_caller]
fn assert_refused(text: &str, words: &[&str]) {
    let message = super::read(text.as_bytes(), None).err().expect(text).to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn a_clean_table_gives_its_numbers() {
    assert_eq!(rows(CLEAN)[1], Row::new(1234.5, 0.5, -6.0206));
}

#[test]
fn a_sheet_reads_the_same_however_it_was_saved() {
    for text in [
        "\u{feff}sep=;\r\nfrequency_hz;t60_s;gain_db\r\n440;2;0\r\n1234,5;0,5;-6,0206\r\n5000;0,125;-20\r\n",
        "My mug: frequency and gain,,\n\nGain (dB),Frequency (Hz),T60 (s)\n−20,5000,0.125\n,,\n0,440,2\n–6.0206,1234.5,0.5\n",
        "FREQ [kHz]\tRing time [ms]\tLinear gain\n0.44\t2000\t1\n1.2345\t500\t0.5\n5\t125\t0.1\n",
        "\"No\",\"Hz\",\"Decay rate (1/s)\",\"Amp\"\n1,440,3.45388,1\n2,\"1,234.5\",13.8155,0.5\n3,\"5,000\",55.262,0.1",
        "```csv\nFrequency,Decay,Gain\n(kHz),(ms),(dB)\n0.44,2000,0\n1.2345,500,-6.0206\n5,125,-20\n```\n",
        "Frequency (k Hz),T60 (s),Gain (D B)\n0.44,2,0\n1.2345,0.5,6.0206-\n5,0.125,20-\n",
        "# measured\nfreq  t60  gain\n440 2 0\n1.2345e3 .5 -6.0206\n5000 0.125 -20\n",
        "frequency;t60;level\n440 Hz;2 s;0 dB\n1 234,5 Hz;500 ms;-6,0206 dB\n5 kHz;125 ms;-20 dB\n",
    ] {
        assert_clean(text);
    }
}

#[test]
fn each_other_format_is_told_by_its_content() {
    for text in [
        "440 1 3.45388 1234.5 0.5 13.8155\n5000 0.1 55.262",
        "1, 440 1 3.45388;\n2, 1234.5 0.5 13.8155;\n3, 5000 0.1 55.262;\n",
        r#"{"cf": [5000, 440, 1234.5], "op": [-20, 0, -6.0206], "rt": [0.125, 2, 0.5], "synthMethod": "x"}"#,
        "{ Klank.ar(`[[440, 1234.5, 5000], // Hz\n[1, 0.5, 0.1], /* s */ [2, 0.5, 0.125]], Impulse.ar(0)) }.play;",
        "Ref.new([[220, 617.25, 2500] * 2, [0, -6.0206, -20].dbamp, #[2, 0.5, 0.125]])",
        "nactive_freq:\n3\nn_freq:\n4\nn_points:\n1\nfrequency_scale:\n2.\ndamping_scale:\n1.\namplitude_scale:\n0.5\n\
         frequencies:\n220\n617.25\n2500\n9000\ndampings:\n3.45388\n13.8155\n55.262\n1\namplitudes[point][freq]:\n2\n1\n0.2\n1\nEND\n",
    ] {
        assert_clean(text);
    }
}

#[test]
fn strike_points_are_kept() {
    let jass = "a:\n2\nb:\n2\nc:\n3\nd:\n1\ne:\n1\nf:\n1\nf:\n100\n200\nd:\n5\n5\na:\n1\n0\n0.5\n0.1\n-1\n0.05\nEND";
    let rows = rows(jass);
    assert_eq!((rows[0].gain_db, &rows[0].points[..]), (0.0, &[1.0, 0.5, -1.0][..]));
    assert_eq!((rows[1].gain_db, &rows[1].points[..]), (-20.0, &[0.0, 1.0, 0.5][..]));
}

#[test]
fn ratios_wait_for_their_base() {
    let klank = "`[[1, 2.76, 5.4], nil, nil]";
    assert_refused(klank, &["--base"]);
    let row = super::read(klank.as_bytes(), Some(100.0)).unwrap().rows.swap_remove(1);
    assert_eq!((row.hz, row.t60, row.gain_db), (276.0, 1.0, 0.0));
}

#[test]
fn what_is_ambiguous_says_what_to_add() {
    assert_refused("freq,decay,gain_db\n440,2,0\n", &["line 2", "t60_s", "decay_rate"]);
    assert_refused("freq,t60,gain\n440,2,3\n880,1,12\n", &["gain_db", "gain_linear"]);
    assert_refused("440,2,0\n880,1,-6\n", &["frequency_hz,t60_s,gain_db"]);
    assert_refused("frequency_hz,t60_s,gain_db\n440,2,5,-3\n", &["line 2", "semicolons"]);
}

#[test]
fn a_mistake_is_named_by_line_and_field() {
    assert_refused(&CLEAN.replace("0.5", "soon"), &["line 3", "t60_s", "soon"]);
    assert_refused(&CLEAN.replace("5000", "-5"), &["line 4", "frequency"]);
    assert_refused(&CLEAN.replace(",-20", ","), &["line 4", "gain_db", "empty"]);
    assert_refused(&CLEAN.replace("440", "NaN"), &["line 2", "frequency_hz"]);
    assert_refused("`[[440, 880], [1, 0.5, 0.2], nil]", &["line 1", "amps"]);
    assert_refused(r#"{"cf": [440, 880], "op": [0], "rt": [1, 1]}"#, &["op"]);
    assert_refused("", &["empty"]);
}

#[test]
fn a_table_past_the_limit_keeps_its_strongest() {
    let body: String =
        (1..=6000).map(|n| format!("{n},1,-{}\n", f64::from(n * 7 % 6000) / 100.0)).collect();
    let imported =
        super::read(format!("frequency_hz,t60_s,gain_db\n{body}").as_bytes(), None).unwrap();
    assert_eq!((imported.rows.len(), imported.found), (1024, 6000));
    assert!(imported.rows.iter().all(|row| row.gain_db > -10.24));
    assert!(imported.rows.is_sorted_by(|a, b| a.hz <= b.hz));
}

#[test]
fn damping_is_read_as_a_ratio_a_percentage_a_loss_factor_or_q() {
    // T60 = ln 1000 / (2π f ζ), with ζ = η/2 = 1/(2Q) = δ/2π.
    let t60 = 1000f32.ln() / (std::f32::consts::TAU * 220.0 * 0.005);
    for (heading, cell) in [
        ("Damping (%)", "0.5"),
        ("Damping", "0.5 %"),
        ("damping_ratio", "0.005"),
        ("ζ [% of critical]", "0.5"),
        ("Loss factor", "0.01"),
        ("eta (%)", "1"),
        ("Quality factor", "100"),
        ("Log decrement", "0.031416"),
        ("Damping\nHz,%", "0.5"),
    ] {
        let found = rows(&format!("Damped frequency,{heading}\n220,{cell}"))[0].t60;
        assert!((found / t60 - 1.0).abs() < 1e-4, "{heading}: {found}");
    }
    assert_eq!(rows("Mode No.,Critical frequency,Q,Mode shape\n1,220,100,bending").len(), 1);
    assert_refused("f,zeta\n220,2.5", &["line 2", "percentage"]);
}

#[test]
fn totals_and_averages_are_no_partials() {
    for last in ["Total,2.6,-26", "AVERAGE:,0.9,-9", "Mean of all,0.9,-9\nStd. dev.,1,10"] {
        assert_clean(&format!("{CLEAN}{last}"));
    }
    let labelled = "mode,f,t60,gain,note\n1,440,2,1,max\n2,1234.5,0.5,0.5,\n3,5000,0.125,0.1,\n";
    assert_clean(&format!("{labelled},6674.5,2.6,1.6,Sum"));
}

#[test]
fn klanks_keywords_count_in_any_order() {
    let table = "`[[200, 597.25, 2480], [1, 0.5, 0.1], [4, 1, 0.25]]";
    for call in [
        format!(
            "Klank.ar(specificationsArrayRef: {table}, input: In.ar(0, 1), freqscale: 2, freqoffset: 40, decayscale: 1/2)"
        ),
        format!(
            "DynKlank.ar(decayscale: 0.5, freqoffset : 40, specificationsArrayRef: {table}, freqscale: 2)"
        ),
        format!(
            "Klank.ar({table}, Impulse.ar(1, 0, mul: 0.1), 2, decayscale: 0.5, freqoffset: 40)"
        ),
        format!("var spec = {table}; Klank.ar(spec, in, 2, 40, 0.5)"),
    ] {
        assert_clean(&call);
    }
    let unknown = super::read(format!("Klank.ar({table}, in, freqscale: pitch)").as_bytes(), None);
    assert!(unknown.unwrap().summary().contains("without its freqscale \"pitch\""));
}

#[test]
fn a_solvers_rigid_body_rows_are_left_out_and_counted() {
    let table = "Mode,Frequency (Hz),Damping (%)\n1,0,\n2,-1.2e-4,2\n3,0.03,2\n4,1.6,2\n5,310,2\n";
    let imported = read(table.as_bytes(), None).unwrap();
    assert_eq!(Vec::from_iter(imported.rows.iter().map(|row| row.hz)), [1.6, 310.0]);
    assert!(imported.summary().contains("rigid-body rows near 0 Hz left out: 3"));
}

#[test]
fn a_spreadsheets_own_code_page_gives_the_same_numbers() {
    let table = |title: &str| {
        format!("{title}\nfrequency (Hz);t60 (µs);gain (dB)\n1\u{a0}410,5;800\u{a0}000;–6\n")
    };
    for (encoding, title) in [
        (encoding_rs::WINDOWS_1252, "Tasse à café"),
        (encoding_rs::WINDOWS_1252, ""),
        (encoding_rs::WINDOWS_1251, "Частоты чашки"),
        (encoding_rs::UTF_8, "茶碗"),
    ] {
        let rows = read(&encoding.encode(&table(title)).0, None).unwrap().rows;
        assert_eq!([rows[0].hz, rows[0].t60, rows[0].gain_db], [1410.5, 0.8, -6.0], "{title}");
    }
}

#[test]
fn a_unit_that_is_garbled_or_unknown_is_not_taken_for_another() {
    assert_refused("frequency (Hz),t60 (samples)\n440,800", &["line 1", "samples"]);
    assert_refused("frequency (кГц),t60\n4,1", &["кГц", "plain letters"]);
    let stray = [b"\xFF\n", "frequency (Hz);t60 (µs)\n440;800".as_bytes()].concat();
    assert!(read(&stray, None).map_or(true, |table| table.rows[0].t60 == 8e-4));
}
