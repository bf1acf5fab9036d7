//! What a program can tell from an error.

use knockabout::{ErrorKind, Preset};

#[test]
fn an_error_says_what_kind_it_is() {
    let rows = format!("format = 3\n[table]\npartials = [{}]", "[440, 1, 0],".repeat(1025));
    for (result, kind) in [
        ("format = 3\nsize = 'large'".parse(), ErrorKind::Invalid),
        ("format = 99".parse(), ErrorKind::Newer),
        (rows.parse(), ErrorKind::Limit),
        (Preset::named("No such sound"), ErrorKind::NotFound),
        (Preset::open("no such file.toml"), ErrorKind::NotFound),
        (Preset::open("."), ErrorKind::Io),
    ] {
        assert_eq!(result.unwrap_err().kind(), kind);
    }
}
