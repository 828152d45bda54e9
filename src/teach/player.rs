//! A learner's place in a lesson, and their answers so far.

use super::lesson::{Lesson, LessonStep};
use super::task::Verdict;
use crate::grid::Cell;

#[derive(Clone, Debug)]
pub struct Player {
    lesson: Lesson,
    index: usize,
    /// The verdict on the latest answer to each step.
    verdicts: Vec<Option<Verdict>>,
}

impl Player {
    pub fn new(lesson: Lesson) -> Self {
        Self { index: 0, verdicts: vec![None; lesson.steps.len()], lesson }
    }

    pub fn lesson(&self) -> &Lesson {
        &self.lesson
    }

    /// The current step's place, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    pub fn step(&self) -> &LessonStep {
        &self.lesson.steps[self.index]
    }

    /// Moves to a step, and says whether there is one. An open task never bars the way.
    pub fn go_to(&mut self, index: usize) -> bool {
        let exists = index < self.lesson.steps.len();
        if exists {
            self.index = index;
        }
        exists
    }

    pub fn verdict(&self) -> Option<&Verdict> {
        self.verdicts[self.index].as_ref()
    }

    pub fn answer(&mut self, text: &str) {
        self.record(self.step().task.as_ref().map(|task| task.check(text)));
    }

    /// Says whether the click counted as an answer.
    pub fn click(&mut self, cell: Cell) -> bool {
        self.record(self.step().task.as_ref().and_then(|task| task.check_click(cell)))
    }

    /// How many tasks are solved, and how many there are.
    pub fn score(&self) -> (usize, usize) {
        let solved = self.verdicts.iter().filter(|&verdict| *verdict == Some(Verdict::Right));
        (solved.count(), self.lesson.steps.iter().filter(|step| step.task.is_some()).count())
    }

    /// A solved task stays solved, so the learner is free to click on.
    fn record(&mut self, verdict: Option<Verdict>) -> bool {
        let counts = verdict.is_some() && self.verdict() != Some(&Verdict::Right);
        if counts {
            self.verdicts[self.index] = verdict;
        }
        counts
    }
}
