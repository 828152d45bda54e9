//! What the panel, the keys and an embedding app can ask for.
//!
//! A part of the panel never changes shared state, and never calls another part. It sends one of
//! these through an [`Outbox`], and an observer in `control` carries it out.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use bevy::ecs::event::GlobalTrigger;
use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::waker::Waker;
use crate::draw::CoveredGeometry;
use crate::earth::Bounds;
use crate::export::tile_list;
use crate::grid::{Cell, Grid};
use crate::imagery::ImagerySource;
use crate::input::geometry::Hints;
use crate::input::query::Reading;
use crate::scene::options::{OrNone, RowOrder};
use crate::scene::{
    Compare, Coverage, GridColour, Labels, Layer, Overlay, Scene, Theme, Values, ViewOptions,
};
use crate::teach::lesson::Lesson;
use crate::tiling::{Direction, IdKey, Scheme, Slot};

/// Sends commands. They are carried out in order, before the next part of the panel is drawn.
#[derive(SystemParam)]
pub struct Outbox<'w, 's> {
    commands: Commands<'w, 's>,
    pub waker: Res<'w, Waker>,
}

impl Outbox<'_, '_> {
    pub fn send(&mut self, command: impl for<'a> Event<Trigger<'a> = GlobalTrigger>) {
        self.commands.trigger(command);
        // Parts that have been drawn already must show the outcome too.
        self.waker.wake();
    }

    /// Shows a message for a few seconds.
    pub fn tell(&mut self, text: impl Into<String>) {
        self.send(NoticeCommand::Tell(text.into()));
    }

    /// Shows an error until it is dismissed.
    pub fn complain(&mut self, error: &anyhow::Error) {
        self.send(NoticeCommand::Complain(format!("{error:#}")));
    }

    /// Shows the message or the error.
    pub fn report(&mut self, outcome: anyhow::Result<String>) {
        match outcome {
            Ok(message) => self.tell(message),
            Err(error) => self.complain(&error),
        }
    }
}

/// Changes what is drawn, at once.
#[derive(Event, Clone)]
pub enum SceneCommand {
    Replace(Box<Scene>),
    SetGrid(Grid),
    NextGrid,
    SetLevel(u8),
    StepLevel(i8),
    ToggleAutoLevel,
    Select(Option<Cell>),
    SelectMiddle,
    /// Takes away the selection and the mark.
    Deselect,
    HighlightSelected,
    ClearHighlights,
    ToggleLayer(Layer),
    ToggleOverlay(Overlay),
    /// Takes away the layers and highlights that only a lesson had a reason for.
    ResetLayers,
    SetGridColour(GridColour),
    SetLabels(Labels),
    SetLabelId(IdKey),
    SetCompare(Option<Compare>),
    SetCoverage(Option<Coverage>),
    /// `None` for all.
    SetVectorLayers(Option<Vec<String>>),
    SetAgainst(Option<PathBuf>),
    SetBox(Option<Bounds>),
    SetGeometry(Vec<PathBuf>),
    SetGeometryHints(Hints),
    SetValues(Values),
    SetTheme(Theme),
    SetTitle(String),
}

/// Moves the camera. Positions are in points from the corner of the canvas.
#[derive(Event, Clone)]
pub enum CameraCommand {
    Drag {
        from_pt: DVec2,
        to_pt: DVec2,
    },
    /// Multiplies the height, about a position or else the middle.
    Zoom {
        factor: f64,
        anchor_pt: Option<DVec2>,
    },
    /// The same, as a flight.
    Dive {
        factor: f64,
        anchor_pt: DVec2,
    },
    /// Brings the ground at this offset to the middle.
    Pan {
        offset_pt: DVec2,
    },
    Turn {
        heading_deg: f64,
        tilt_deg: f64,
    },
    SetFlat(f64),
    ToggleFlat,
    FaceNorth,
    Reset,
    /// Flies to where the grid's tiles are a comfortable size.
    FlyToLevel,
    /// Takes all else from the scene at once, and flies to its camera.
    FlyTo(Box<Scene>),
    /// Selects a tile and frames it.
    GoTo(Cell),
    /// The same for the tile that a search has led to, with north up and what was asked for marked.
    Find(Reading, Cell),
    GoToRelative(Relative),
}

/// A tile or a cell, as seen from the selected one.
#[derive(Clone, Copy)]
pub enum Relative {
    Itself,
    Parent,
    /// 0 to 3, in reading order on a map with north up.
    Child(usize),
    Neighbor(Direction),
}

impl Relative {
    /// Cells that have no rows and columns go to the relative that lies most nearly that way.
    pub fn of(self, cell: Cell) -> Option<Cell> {
        match (self, cell.tile()) {
            (Self::Itself, _) => Some(cell),
            (Self::Parent, _) => cell.parent(),
            (Self::Neighbor(direction), Some(tile)) => tile.neighbor(direction).map(Cell::from),
            (Self::Neighbor(direction), None) => cell.towards(direction.steps(), cell.neighbors()),
            (Self::Child(place), Some(tile)) => {
                let is_there =
                    |slot: Slot| (2 * (1 - slot.row % 2) + slot.column % 2) as usize == place;
                tile.children().into_iter().find(|child| is_there(child.cell())).map(Cell::from)
            }
            (Self::Child(place), None) => {
                cell.towards([(-1, 1), (1, 1), (-1, -1), (1, -1)][place % 4], cell.children())
            }
        }
    }
}

#[derive(Event, Clone, Copy)]
pub enum HistoryCommand {
    Back,
    Forward,
}

#[derive(Event, Clone)]
pub enum NoticeCommand {
    Tell(String),
    Complain(String),
    Dismiss,
}

/// Opens and closes the window's own parts.
#[derive(Event, Clone, Copy)]
pub enum LayoutCommand {
    ToggleKeys,
    TogglePanel,
    TogglePresenting,
    ShowExport(bool),
    HideWelcome,
    Focus(Option<Focus>),
    /// Ends whatever came last: opening a file, a dialog, presenting, a message or the selection.
    Dismiss,
}

/// A part of the panel that is to be brought into sight and take the keyboard.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Search,
    Lessons,
}

/// Puts something on the clipboard.
#[derive(Event, Clone)]
pub enum CopyCommand {
    Text {
        text: String,
        described: String,
    },
    /// The selected tile's id, of the kind that the labels show.
    SelectedId,
    SelectedGeoJson,
    /// The `shot` command for the view.
    ViewAsCommand,
    /// The link to the view in the web page.
    Link,
}

/// Opens the file dialog.
#[derive(Event, Clone)]
pub enum DialogCommand {
    OpenFile,
    OpenFolder,
    /// A file to tally, even if it has only points.
    OpenValues,
    /// A bare name gets the extension of the suggested `name`.
    Save {
        title: &'static str,
        name: String,
        what: Saveable,
    },
}

#[derive(Event, Clone)]
pub enum OpenCommand {
    /// Files of any kind, and what the options name. If that fails, the view stays as it was.
    Files(Vec<PathBuf>, Box<ViewOptions>),
    AllowServer(ImagerySource),
    RetryTiles,
    ClearCache,
}

impl OpenCommand {
    pub fn paths(paths: Vec<PathBuf>) -> Self {
        Self::Files(paths, default())
    }

    /// Files to tally, whatever they hold.
    pub fn values(paths: Vec<PathBuf>, options: ViewOptions) -> Self {
        let values = Some(paths.into_iter().map(|path| OrNone(Some(path))).collect());
        Self::Files(Vec::new(), ViewOptions { values, ..options }.into())
    }

    /// Imagery that the user has named, with its row order if they have said that too.
    pub fn imagery(source: &str, rows: Option<Scheme>) -> Self {
        let imagery = Some(source.to_owned());
        Self::Files(
            Vec::new(),
            ViewOptions { imagery, imagery_scheme: Some(RowOrder(rows)), ..default() }.into(),
        )
    }
}

#[derive(Event, Clone)]
pub enum ExportCommand {
    /// What is on screen, under a new name.
    Screenshot,
    Save(Saveable, PathBuf),
    CopyFigure(Box<Scene>),
    CancelList,
}

#[derive(Clone)]
pub enum Saveable {
    Scene,
    Figure(Box<Scene>),
    TileList(ListRequest),
}

/// Every tile of some levels of a cover.
#[derive(Clone)]
pub struct ListRequest {
    pub covered: Arc<CoveredGeometry>,
    pub levels: RangeInclusive<u8>,
    pub format: Arc<tile_list::Format>,
    pub tile_count: u64,
}

#[derive(Event, Clone)]
pub enum LessonCommand {
    /// Plays a lesson from its start. Steps will be added to its file from now on.
    Start(Box<Lesson>, Option<PathBuf>),
    /// Goes to a step, with the view that it had. The same lesson keeps its answers.
    Resume {
        lesson: Box<Lesson>,
        file: Option<PathBuf>,
        step: usize,
        scene: Box<Scene>,
    },
    /// Reads the draft's file again, and plays it.
    PlayDraft,
    /// Adds the view to the draft's file.
    AddStep,
    GoToStep(usize),
    /// Scrolls a screenful, or at the end of the text moves a step, so that a presenter's two
    /// buttons reach everything.
    Page(i8),
    /// Back to the present step's view.
    FlyToStep,
    Close,
}

impl LessonCommand {
    /// Takes up the shipped lesson and step that a link names.
    pub fn of_link((name, step): (&str, usize), scene: &Scene) -> Option<Self> {
        let (lesson, scene) = (Lesson::named(name)?.into(), scene.clone().into());
        Some(Self::Resume { lesson, file: None, step, scene })
    }
}
