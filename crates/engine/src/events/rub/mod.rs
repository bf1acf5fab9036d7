//! A tool is pressed on the body and dragged across it by a springy arm.
//!
//! The rough surface shakes the tip, which is the grit. Friction falls as the tip speeds up, so at
//! low speeds it sticks and slips, which is the creak, and can feed a partial, which is the squeal.

mod arm;
mod dust;
mod hand;
mod loudness;
mod tool;

use super::kind::{Happening, Kind, OnASurface, controls};
use crate::{
    excite::{Debris, Grit},
    model::{AT_REST, Drift, MIDDLE, Model, Path, Scene, Striker, SubSteps, level::Pair},
    params::{Control, Mode},
    resonator::BLOCK,
};
use dust::Dust;
use hand::Hand;
use tool::Tool;

pub const KIND: Kind = Kind {
    mode: Mode::Scrape,
    help: "A tip is dragged across the body.",
    lasts: true,
    own: controls![Rattle, Scuff, Flex, Bench, Sustain, Drift, Roam, RunUp, Wear, Flaws, Hops],
    hints: &[
        (Control::Material, "what is scraped"),
        (Control::Hardness, "of the tip"),
        (Control::Mass, "what presses"),
        (Control::Size, "of the surface"),
        (Control::Asymmetry, "uneven stroke"),
        (Control::Speed, "along the surface"),
        (Control::Elasticity, "Sticking: creaks and squeals"),
        (Control::Roughness, "From polished to gravel"),
        (Control::Load, "Pressure on the tip"),
        (Control::Striker, "The tool's material"),
        (Control::StrikerSize, "The tool's size"),
        (Control::Duration, "The time to rest"),
        (Control::Seams, "The distance between ridges"),
    ],
    striker: Striker::by_size,
    on_a_surface: OnASurface { body: "of what is dragged", is_met: true },
    forecast,
    lead_in: |_, least, _| Some(least),
};

/// Steps a second, at least. Friction switches faster than the lower sample rates can follow.
const STEP_RATE: f32 = 88_000.0;

pub struct Rub {
    hand: Hand,
    tool: Tool,
    grit: Grit,
    dust: Dust,
    path: Path,
    /// The tip's stiffness loads the body, by more or less as it goes. A squeal glides with that.
    loading: Drift,
}

impl Happening for Rub {
    fn start(scene: &Scene, _: &mut Model, _: &mut Debris) -> Self {
        Self {
            hand: Hand::new(scene),
            tool: Tool::new(scene),
            grit: Grit::new(scene),
            dust: Dust::new(scene),
            path: Path::new(scene),
            loading: Drift::new(scene, 2),
        }
    }

    fn play(&mut self, scene: &Scene, model: &mut Model, _: &mut Debris) -> bool {
        const MOST_GLIDE: f32 = 0.03;
        /// How far it moves a cover at 1 m/s, against a full landing.
        const PLOUGHING: f32 = 1.0;
        let mean_speed = scene.travel_speed();
        let moving = scene.held && mean_speed >= AT_REST;
        let stroke = self.hand.advance(scene, mean_speed);
        let bareness = Dust::bareness(scene);
        let engagement = bareness * stroke.engagement() * self.grit.footing();
        self.tool.engagement.aim_at(if moving { engagement.into() } else { 0.0 });
        if !self.tool.engagement.is_bearing() {
            model.resonators.undamp(scene);
        }
        if !self.tool.engagement.is_touching() {
            self.dust.grind(scene, model, &stroke, 0.0);
            model.ring();
            return scene.held || self.dust.is_sounding();
        }
        if moving && (scene.changed || !model.resonators.is_damped()) {
            self.fit(scene, model);
        }
        let speed = stroke.speed();
        self.tool.drive(speed, stroke.load());
        self.path.advance(scene, f64::from(speed) * f64::from(scene.span() / scene[Control::Size]));
        let on_striker = self.path.on_surface(scene).unwrap_or(MIDDLE);
        model.resonators.touch(scene, self.path.position(scene), on_striker);
        model.resonators.bend(scene, 1.0 + MOST_GLIDE * self.loading.advance(scene));
        let speed = if moving { speed } else { 0.0 };
        model.cover.plough(PLOUGHING * stroke.grit_firmness() * speed.sqrt());
        self.dust.grind(scene, model, &stroke, speed);
        let firmness = bareness * stroke.grit_firmness();
        let crackle = self.grit.crackle(scene, model, speed, firmness, scene.seams());
        (0..BLOCK).for_each(crackle.filter());
        crackle.add_to(&mut model.forces);
        let steps = (STEP_RATE * scene.period).ceil() as usize;
        model.carry(&mut self.tool, SubSteps::new(scene, steps));
        true
    }
}

impl Rub {
    /// Fits the tool and the level to the controls.
    fn fit(&mut self, scene: &Scene, model: &mut Model) {
        model.resonators.damp_by_contact(scene, damping(scene[Control::Elasticity]));
        let contact = self.tool.fit(scene, scene.reduced_mass(model.resonators.body_properties));
        let (level, crunch) = loudness::of(scene, &model.pair(scene), &contact);
        model.set_level(scene, level);
        self.grit.set(crunch);
    }
}

/// How firmly the tool damps the body. Near the top of Elasticity it lets go, as a bow does, so that
/// the body can sing.
fn damping(elasticity: f32) -> f32 {
    const FIRMEST: f32 = 1.2;
    const STEEPNESS: i32 = 8;
    FIRMEST - elasticity.powi(STEEPNESS)
}
fn forecast(scene: &Scene) -> f32 {
    let pair = Pair::foreseen(scene, damping(scene[Control::Elasticity]));
    let contact = Tool::new(scene).fit(scene, scene.reduced_mass(pair.body.properties));
    loudness::forecast(scene, &pair, &contact)
}
