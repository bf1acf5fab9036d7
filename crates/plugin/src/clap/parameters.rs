//! The parameters as CLAP lists them, and their pages for hardware controllers.

use super::{
    events::{self, id, span},
    main_thread::Main,
};
use crate::params;
use clack_extensions::{params::*, remote_controls::*};
use clack_plugin::prelude::*;
use engine::params::{Control, GROUPS};
use std::{ffi::CStr, fmt::Write};

impl PluginMainThreadParams for Main<'_> {
    fn count(&self) -> u32 {
        self.instance.product.controls().count() as u32
    }

    fn get_info(&self, index: u32, info: &mut ParamInfoWriter) {
        let Some(control) = self.instance.product.controls().nth(index as usize) else { return };
        let mut flags = ParamInfoFlags::IS_AUTOMATABLE | ParamInfoFlags::IS_MODULATABLE;
        let has_notes = !self.instance.product.is_effect();
        let per_note = has_notes && !control.is_stepped() && !control.is_shared();
        flags.set(ParamInfoFlags::IS_BYPASS, control == Control::Bypass);
        flags.set(ParamInfoFlags::IS_MODULATABLE_PER_NOTE_ID, per_note);
        flags.set(ParamInfoFlags::IS_STEPPED, control.is_stepped());
        flags.set(ParamInfoFlags::IS_ENUM, control.is_menu());
        info.set(&ParamInfo {
            id: id(control),
            flags,
            cookie: Default::default(),
            name: control.name().as_bytes(),
            module: GROUPS[control.group()].0.as_bytes(),
            min_value: 0.0,
            max_value: span(control),
            default_value: events::value(control, params::default_raw(control)),
        });
    }

    fn get_value(&self, id: ClapId) -> Option<f64> {
        let control = self.instance.product.numbered(id.get())?;
        Some(events::value(control, self.instance.raw(control)))
    }

    fn value_to_text(
        &self,
        id: ClapId,
        value: f64,
        writer: &mut ParamDisplayWriter,
    ) -> std::fmt::Result {
        let shown = |control| params::show(control, value / span(control));
        writer.write_str(
            &self.instance.product.numbered(id.get()).and_then(shown).ok_or(std::fmt::Error)?,
        )
    }

    fn text_to_value(&self, id: ClapId, text: &CStr) -> Option<f64> {
        let control = self.instance.product.numbered(id.get())?;
        Some(events::value(control, params::read(control, text.to_str().ok()?)?))
    }

    fn flush(&self, input: &InputEvents, output: &mut OutputEvents) {
        if let Some(mut player) = self.parked.take() {
            events::flush(&mut player, self.host.info(), input, output);
            self.parked.set(Some(player));
        }
    }
}

impl PluginRemoteControlsImpl for Main<'_> {
    fn count(&self) -> u32 {
        self.instance.product.groups().len() as u32
    }

    fn get(&self, index: u32, writer: &mut RemoteControlsPageWriter) {
        let Some((name, controls)) = self.instance.product.groups().get(index as usize) else {
            return;
        };
        writer.set(&RemoteControlsPage {
            section_name: self.instance.product.name().as_bytes(),
            page_id: ClapId::new(index),
            page_name: name.as_bytes(),
            param_ids: std::array::from_fn(|knob| controls.get(knob).copied().map(id)),
            is_for_preset: false,
        });
    }
}
