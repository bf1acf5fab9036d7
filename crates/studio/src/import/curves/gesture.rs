//! From typed points, or a file's curves, to a gesture.

use super::{CurveReader, Request, reading::Reading};
use engine::{
    error::{Result, fail},
    params::{Control, Curve, Gesture, MOST_POINTS, Point, Values},
};
use std::path::Path;

impl CurveReader {
    /// Changes the `gesture` as [`Gesture::set`] does, or gives it the curves of `ID=FILE` or of a
    /// FILE. Values that are measured in a unit are made relative to the `knobs`.
    pub fn read_gesture(
        &mut self,
        text: &str,
        knobs: &Values,
        gesture: &mut Gesture,
    ) -> Result<()> {
        let is_lone_word = !text.contains(['=', '.', '/', '\\']) && !Path::new(text).exists();
        if Gesture::knows_word(text) || is_lone_word {
            return gesture.set(text);
        }
        let Request::File(control, path) = Request::of(text)? else { return gesture.set(text) };
        control.map_or(Ok(()), Control::check_gestured)?;
        let bytes = self.open(path)?;
        self.options.relative = true;
        let readings = self.readings(&bytes, control);
        self.options.relative = false;
        let mut keep = |reading| {
            gesture.set_lane(lane(reading, knobs)?);
            gesture.check_limit()
        };
        readings
            .and_then(|all| all.into_iter().try_for_each(&mut keep))
            .map_err(|error| error.at(path))
    }
}

fn lane(reading: Reading, knobs: &Values) -> Result<Curve> {
    /// A curve of no more points than this was drawn, and is kept as it is.
    const FEW: usize = 64;
    /// Shares of its range. The first that leaves few enough points is taken.
    const TOLERANCES: [f32; 3] = [0.005, 0.015, 0.04];
    let Reading { control, relative, .. } = reading;
    let knob = knobs[control];
    if !relative && knob == 0.0 {
        fail!("{0} is 0, and a gesture multiplies it; set {0} first", control.id());
    }
    let curve = reading.curve()?;
    let point = |Point { time, value, .. }| {
        Point::new(time, if relative { value } else { control.relative(knob, value) })
    };
    let cut = curve.points()[0].time < 0.0;
    let later = curve.points().iter().copied().filter(|point| point.time >= 0.0);
    let samples: Vec<_> =
        cut.then(|| Point::new(0.0, curve.at(0.0))).into_iter().chain(later).map(point).collect();
    samples.iter().try_for_each(|point| point.checked(control, 0.0).map(drop))?;
    if samples.len() <= FEW {
        return Ok(Curve::tidied(control, samples));
    }
    let mut thinned =
        TOLERANCES.iter().map(|&tolerance| Curve::thinned(control, &samples, tolerance));
    match thinned.find(|lane| lane.points().len() <= MOST_POINTS) {
        Some(lane) => Ok(lane),
        None => fail!(
            "its {} needs more than the limit of 20,000 points a gesture; cut it into parts",
            control.id()
        ),
    }
}
