//! A prop's set for a game.

use crate::home::Home;

#[test]
fn a_prop_gets_three_hits_two_loops_a_drop_and_a_break_on_each_surface() {
    let home = Home::new();
    home.run("render --preset Wooden~crate~knocked --prop concrete,carpet --length 1 --mono --bits 32 -o assets");
    let name = |surface: &str, action: &str| {
        format!("assets/Wooden crate knocked/{surface}/Wooden crate knocked_{surface}_{action}.wav")
    };
    let [soft, medium, hard] =
        ["hit-soft", "hit-medium", "hit-hard"].map(|own| home.read(&name("concrete", own)));
    assert!(soft.peak() < 0.7 * medium.peak() && medium.peak() < 0.8 * hard.peak());
    assert!(hard.centroid() > 1.15 * soft.centroid());
    for action in ["hit-hard", "scrape-loop", "roll-loop", "drop", "break"] {
        let [hard, soft] = ["concrete", "carpet"].map(|surface| home.read(&name(surface, action)));
        assert!(hard.peak() > 0.02 && hard.colour_against(&soft) > 1.5, "{action}");
        assert_eq!(
            home.chunk(&name("carpet", action), b"smpl").is_some(),
            action.ends_with("loop")
        );
        assert!(
            String::from_utf8_lossy(&home.bytes(&name("carpet", action))).contains("\nroom = 0\n")
        );
    }
}

#[test]
fn a_mistake_makes_no_folder() {
    let home = Home::new();
    home.refuses("render --prop wood,lino -o assets", &["lino", "gravel"]);
    home.refuses("render --preset Kitchen --prop wood -o assets", &["kit"]);
}
