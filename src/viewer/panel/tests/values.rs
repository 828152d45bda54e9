use std::path::Path;

use super::harness::Window;
use crate::grid::Grid;
use crate::scene::Zoom;
use crate::viewer::commands::OpenCommand;

fn drop_file(window: &mut Window, path: &Path) {
    window.harness.state_mut().world_mut().trigger(OpenCommand::paths(vec![path.to_owned()]));
}

#[test]
fn a_dropped_log_is_tallied_at_any_level_without_its_file_and_its_top_tile_is_inspected() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let line = |path| {
        format!("203.0.113.9 - - [03/Mar/2025:10:15:00 +0000] \"GET /{path} HTTP/1.1\" 200 7\n")
    };
    let paths = ["12/2200/1343.png", "12/2200/1343.png", "12/2201/1343.png", "index.html"];
    std::fs::write(&file, paths.map(line).concat()).unwrap();
    let mut window = Window::open("scheme = 'h3'");
    drop_file(&mut window, file.path());
    window.wait_until(|window| window.shows("2 tiles of level 12"));
    assert!(window.shows("3 lines used; 1 not tiles") && window.shows("2: 1 tile"));
    assert_eq!((window.scene().grid, window.scene().zoom), (Grid::XYZ, Zoom::Level(12)));
    drop(file);

    window.type_text("[");
    window.wait_until(|window| window.shows("1 tile of level 11"));
    window.click("11/1100/671");
    window.wait_until(|window| window.shows("Rank: 1 of 1"));
    assert!(window.shows("Value: 3") && window.shows("Rows: 3") && !window.shows("203.0"));
}

#[test]
fn open_points_can_be_tallied_by_a_chosen_column_and_removed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "lat,lon,speed\n48.1,11.5,10\n48.1,11.5,30\n52.5,13.4,5\n").unwrap();
    let mut window = Window::open("");
    drop_file(&mut window, file.path());
    window.wait_until(|window| window.scene().has_geometry());
    window.click("Values");
    window.click("Tally the open geometry");
    window.wait_until(|window| window.shows("From 1 to 2"));
    assert!(!window.scene().has_geometry());
    window.pick("Column", "speed");
    window.wait_until(|window| window.shows("From 5 to 40"));
    window.pick("Statistic", "Mean");
    window.wait_until(|window| window.shows("From 5 to 20"));
    window.pick("Colours", "Magma");
    assert_eq!(window.option("--ramp").as_deref(), Some("magma"));
    window.click("×");
    assert!(!window.scene().has_values() && window.shows("Open values…"));
}

/// A pipe that stays open is a reading that does not end.
#[cfg(target_os = "linux")]
#[test]
fn a_long_reading_shows_its_progress_and_stops_when_it_is_cancelled() {
    use std::io::Write;
    use std::os::fd::AsRawFd;

    let (reader, mut writer) = std::io::pipe().unwrap();
    let rows = "3/1/1 1\n".repeat(1000);
    let feeder = std::thread::spawn(move || while writer.write_all(rows.as_bytes()).is_ok() {});
    let mut window = Window::open("");
    drop_file(&mut window, format!("/proc/self/fd/{}", reader.as_raw_fd()).as_ref());
    window.wait_until(|window| window.shows("MB read"));
    drop(reader);
    window.click("Cancel");
    window.wait_until(|_| feeder.is_finished());
    assert!(!window.scene().has_values() && !window.shows("MB read"));
}
