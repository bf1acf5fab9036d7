//! Undo and redo.

use egui::Id;
use preset::Preset;

const MOST_STEPS: usize = 200;

#[derive(Clone)]
pub struct Step {
    pub from: Preset,
    pub to: Preset,
    /// Whether it stays the same sound, so that any change of body is only an edit of its table.
    pub edited: bool,
}

#[derive(Default)]
pub struct History {
    done: Vec<Step>,
    undone: Vec<Step>,
    /// The move that the last step belongs to, while it lasts.
    open: Option<Id>,
}

impl History {
    /// All the changes of one `drag` make one step.
    pub fn record(&mut self, mut step: Step, drag: Option<Id>) {
        // Bodies are large, and can be built again.
        for sound in [&mut step.from, &mut step.to] {
            sound.design_mut();
        }
        self.undone.clear();
        match self.done.last_mut().filter(|_| drag.is_some() && drag == self.open) {
            Some(last) => (last.to, last.edited) = (step.to, last.edited && step.edited),
            None => self.done.push(step),
        }
        self.open = drag;
        if self.done.len() > MOST_STEPS {
            self.done.remove(0);
        }
    }

    pub fn end_move(&mut self) {
        self.open = None;
    }

    /// The step that goes back.
    pub fn undo(&mut self) -> Option<Step> {
        self.open = None;
        Self::turn(&mut self.done, &mut self.undone)
    }

    pub fn redo(&mut self) -> Option<Step> {
        Self::turn(&mut self.undone, &mut self.done)
    }

    fn turn(from: &mut Vec<Step>, onto: &mut Vec<Step>) -> Option<Step> {
        let step = from.pop()?;
        onto.push(Step { from: step.to, to: step.from, ..step });
        onto.last().cloned()
    }

    pub fn can_undo(&self) -> bool {
        !self.done.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }
}
