//! Slow answers that are worked out once for all instances.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

type Answer<T> = Arc<OnceLock<Arc<T>>>;

/// The answers to the `MOST` questions that were asked last.
pub struct Recent<Question, T, const MOST: usize>(Mutex<Vec<(Question, Answer<T>)>>);

impl<Question: PartialEq, T, const MOST: usize> Recent<Question, T, MOST> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// A thread that asks while another is at the same `work` waits for that one.
    pub fn get(&self, question: Question, work: impl FnOnce() -> T) -> Arc<T> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = all.iter().position(|(known, _)| *known == question);
        let answer = known.map_or_else(Answer::default, |index| all.remove(index).1);
        all.insert(0, (question, answer.clone()));
        all.truncate(MOST);
        drop(all);
        answer.get_or_init(|| work().into()).clone()
    }
}

#[test]
fn work_is_done_again_only_once_it_is_forgotten() {
    let (recent, mut done) = (Recent::<u8, u8, 2>::new(), Vec::new());
    for question in [1, 2, 1, 3, 1, 2] {
        let work = || {
            done.push(question);
            10 * question
        };
        assert_eq!(*recent.get(question, work), 10 * question);
    }
    assert_eq!(done, [1, 2, 3, 2]);
}
