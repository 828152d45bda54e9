//! A real window on a virtual display, driven with the mouse and keyboard.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};

use image::RgbaImage;
use tempfile::TempDir;

/// The window's size, the panel's width, and the middle of the canvas beside it.
pub const WINDOW: (u32, u32) = (1280, 800);
pub const PANEL_WIDTH: u32 = 320;
pub const MIDDLE: (u32, u32) = (800, 400);
/// Only a hung program takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
const POLL: Duration = Duration::from_millis(120);

pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        // A polite signal lets Xvfb remove its socket.
        self.end("TERM");
    }
}

impl Process {
    fn end(&mut self, signal: &str) {
        if let Ok(None) = self.0.try_wait() {
            let _ = Command::new("kill").args(["-s", signal, &self.0.id().to_string()]).status();
            let started_at = Instant::now();
            while matches!(self.0.try_wait(), Ok(None)) && started_at.elapsed() < PATIENCE {
                sleep(POLL);
            }
            let _ = self.0.kill();
            let _ = self.0.wait();
        }
    }
}

#[track_caller]
pub fn wait_until(what: &str, mut is_true: impl FnMut() -> bool) {
    let started_at = Instant::now();
    while !is_true() {
        assert!(started_at.elapsed() < PATIENCE, "gave up waiting until {what}");
        sleep(POLL);
    }
}

/// The program on a display, with `folder` as its working folder and its home.
fn command_on(display: &str, folder: &Path, arguments: &[&str]) -> Command {
    // Tests that run as a background job would pass on a SIGINT that is ignored.
    let mut command = Command::new("env");
    command.args(["--default-signal=INT", env!("CARGO_BIN_EXE_tileglobe")]).args(arguments);
    command
        .env_remove("WAYLAND_DISPLAY")
        .current_dir(folder)
        .env("DISPLAY", display)
        .env("WINIT_X11_SCALE_FACTOR", "1");
    for variable in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"] {
        command.env(variable, folder.join("settings"));
    }
    command
}

pub struct Desktop {
    program: Process,
    _server: Process,
    display: String,
    /// The program's working folder, and its home.
    folder: TempDir,
    _one_at_a_time: MutexGuard<'static, ()>,
}

impl Desktop {
    /// Starts the program and waits until its window is drawn.
    pub fn open(arguments: &[&str]) -> Self {
        Self::open_with(arguments, |_| {})
    }

    /// As `open`, after `prepare` has seen the command, whose working folder is set.
    pub fn open_with(arguments: &[&str], prepare: impl FnOnce(&mut Command)) -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = TempDir::new().unwrap();
        let mut server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                "1280x800x24",
                "-nocursor",
                "-fbdir",
            ])
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .map(Process)
            .expect("the window tests need Xvfb, xdotool and xclip: scripts/test installs them");
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());

        let mut command = command_on(&display, folder.path(), arguments);
        prepare(&mut command);
        let program = Process(command.spawn().unwrap());
        let mut desktop = Self { program, _server: server, display, folder, _one_at_a_time: turn };
        desktop.wait_for_window();
        desktop
    }

    /// Waits until the window is drawn, and gives it the keyboard.
    pub fn wait_for_window(&mut self) {
        self.wait_until("the window is drawn", |desktop| {
            assert_eq!(desktop.program.0.try_wait().unwrap(), None, "the program ended");
            desktop
                .screen()
                .pixels()
                .filter(|pixel| pixel.0.iter().all(|&value| value > 200))
                .count()
                > 200
        });
        self.xdotool("search --class tileglobe windowfocus");
        self.settle();
    }

    /// The command for a second window on this display.
    pub fn another(&self, arguments: &[&str]) -> Command {
        command_on(&self.display, self.folder(), arguments)
    }

    /// Sends the program a signal, and waits for its end.
    pub fn end(mut self, signal: &str) {
        self.program.end(signal);
    }

    /// In pixels.
    pub fn window_size(&self) -> (u32, u32) {
        let report =
            self.run("xdotool", &["search", "--class", "tileglobe", "getwindowgeometry"]).unwrap();
        let (width, height) = report.rsplit_once(' ').unwrap().1.trim().split_once('x').unwrap();
        (width.parse().unwrap(), height.parse().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Runs xdotool with words that have no spaces in them.
    pub fn xdotool(&self, words: &str) {
        self.run("xdotool", &words.split(' ').collect::<Vec<_>>()).expect(words);
    }

    pub fn click(&mut self, (x, y): (u32, u32)) {
        self.xdotool(&format!("mousemove {x} {y}"));
        self.settle();
        self.xdotool("click 1");
        self.settle();
    }

    /// Drags in a few steps. `button` is 1 for left and 3 for right.
    pub fn drag(&mut self, button: u8, (x, y): (u32, u32), (right, down): (i32, i32)) {
        self.xdotool(&format!("mousemove {x} {y}"));
        self.settle();
        self.xdotool(&format!("mousedown {button}"));
        self.settle();
        for _ in 0..4 {
            self.xdotool(&format!("mousemove_relative -- {} {}", right / 4, down / 4));
            self.settle();
        }
        self.xdotool(&format!("mouseup {button}"));
        self.settle();
    }

    /// Presses keys named as xdotool names them: `h`, `ctrl+s`, `Return`.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            self.xdotool(&format!("key --delay 0 {key}"));
            self.settle();
        }
    }

    pub fn type_text(&mut self, text: &str) {
        self.run("xdotool", &["type", "--", text]).unwrap();
        self.settle();
    }

    /// Opens a file through the dialog's own path box.
    pub fn open_file(&mut self, path: &Path) {
        self.press("ctrl+o slash");
        self.press("ctrl+a");
        self.type_text(path.to_str().unwrap());
        self.press("Return");
    }

    /// Waits for a file in the working folder, and reads it.
    pub fn saved(&mut self, name: &str) -> Vec<u8> {
        self.wait_until(name, |desktop| desktop.folder().join(name).exists());
        std::fs::read(self.folder().join(name)).unwrap()
    }

    pub fn clipboard(&self) -> String {
        self.run("xclip", &["-out", "-selection", "clipboard"]).unwrap_or_default()
    }

    /// The present view, as the `shot` command that Ctrl+L copies.
    pub fn view_command(&mut self) -> String {
        self.press("ctrl+l");
        let command = self.clipboard();
        assert!(command.starts_with("tileglobe shot "), "{command:?}");
        command
    }

    /// The value of one option of the present view, if it is not at its default.
    pub fn view_option(&mut self, flag: &str) -> Option<String> {
        shlex::split(&self.view_command())
            .unwrap()
            .into_iter()
            .skip_while(|word| word != flag)
            .nth(1)
    }

    /// What the display shows.
    pub fn screen(&self) -> RgbaImage {
        // The file is in XWD format, which ends with the pixels.
        let file = std::fs::read(self.folder().join("Xvfb_screen0")).unwrap();
        let pixels = file[file.len() - (WINDOW.0 * WINDOW.1 * 4) as usize..].as_chunks::<4>().0;
        RgbaImage::from_raw(
            WINDOW.0,
            WINDOW.1,
            pixels.iter().flat_map(|&[blue, green, red, _]| [red, green, blue, 255]).collect(),
        )
        .unwrap()
    }

    /// The globe's part of the display.
    pub fn canvas(&self) -> RgbaImage {
        image::imageops::crop_imm(&self.screen(), PANEL_WIDTH, 0, WINDOW.0 - PANEL_WIDTH, WINDOW.1)
            .to_image()
    }

    /// Waits until the program has dealt with its input and gone to sleep.
    pub fn settle(&mut self) {
        let mut last_ticks = None;
        self.wait_until("the program is idle", |desktop| {
            let (ticks, is_running) = desktop.activity();
            last_ticks.replace(ticks) == Some(ticks) && !is_running
        });
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, mut is_true: impl FnMut(&mut Self) -> bool) {
        wait_until(what, || is_true(self));
    }

    /// The processor time that the program has used, and whether any of its threads wants more.
    fn activity(&self) -> (u64, bool) {
        let threads = std::fs::read_dir(format!("/proc/{}/task", self.program.0.id())).unwrap();
        let stats = threads
            .filter_map(|thread| std::fs::read_to_string(thread.ok()?.path().join("stat")).ok());
        stats.fold((0, false), |(ticks, is_running), stat| {
            let fields: Vec<&str> = stat.rsplit_once(") ").unwrap().1.split(' ').collect();
            let used: u64 = fields[11..13].iter().map(|field| field.parse::<u64>().unwrap()).sum();
            (ticks + used, is_running || ["R", "D"].contains(&fields[0]))
        })
    }

    fn run(&self, tool: &str, arguments: &[&str]) -> Option<String> {
        let output =
            Command::new(tool).args(arguments).env("DISPLAY", &self.display).output().expect(tool);
        output.status.success().then(|| String::from_utf8(output.stdout).unwrap())
    }
}
