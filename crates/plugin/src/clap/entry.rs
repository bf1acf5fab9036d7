//! What a CLAP host finds in the library: clack's entry, with a guard in front of `process`.
//!
//! Qtractor leaves the header of a block's transport blank, and clack panics at that.

use super::Bundle;
use clack_plugin::clack_entry;
use clap_sys::{
    entry::clap_plugin_entry,
    events::{CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_TRANSPORT},
    factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory},
    host::clap_host,
    plugin::{clap_plugin, clap_plugin_descriptor},
    process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status},
};
use std::{
    ffi::{c_char, c_void},
    ptr::{from_ref, null},
    sync::OnceLock,
};

static INNER: clap_plugin_entry = clack_entry!(Bundle);

#[unsafe(export_name = "clap_entry")]
static ENTRY: clap_plugin_entry = clap_plugin_entry { get_factory: Some(get_factory), ..INNER };

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(count),
    get_plugin_descriptor: Some(describe),
    create_plugin: Some(create),
};

/// clack's own `process`, which is the same for every instance.
static UNGUARDED: OnceLock<Option<Process>> = OnceLock::new();

type Process = unsafe extern "C" fn(*const clap_plugin, *const clap_process) -> clap_process_status;

fn inner_factory() -> Option<&'static clap_plugin_factory> {
    // SAFETY: That id gives this kind of factory or none, and hosts use it only while it lasts.
    unsafe {
        INNER.get_factory?(CLAP_PLUGIN_FACTORY_ID.as_ptr()).cast::<clap_plugin_factory>().as_ref()
    }
}

// The functions below are called as CLAP specifies, and pass their arguments on.

/// There is only the factory of plugins.
unsafe extern "C" fn get_factory(id: *const c_char) -> *const c_void {
    let inner = INNER.get_factory.map_or(null(), |get| unsafe { get(id) });
    if inner.is_null() { inner } else { from_ref(&FACTORY).cast() }
}

unsafe extern "C" fn count(_: *const clap_plugin_factory) -> u32 {
    inner_factory().and_then(|inner| Some(unsafe { inner.get_plugin_count?(inner) })).unwrap_or(0)
}

unsafe extern "C" fn describe(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    let described =
        |inner: &clap_plugin_factory| unsafe { Some(inner.get_plugin_descriptor?(inner, index)) };
    inner_factory().and_then(described).unwrap_or(null())
}

unsafe extern "C" fn create(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    let created =
        |inner: &clap_plugin_factory| unsafe { Some(inner.create_plugin?(inner, host, id)) };
    let plugin = inner_factory().and_then(created).unwrap_or(null());
    // SAFETY: It is a new allocation, which no one else has seen.
    if let Some(plugin) = unsafe { plugin.cast_mut().as_mut() } {
        UNGUARDED.get_or_init(|| plugin.process);
        plugin.process = Some(process);
    }
    plugin
}

unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    let (Some(Some(unguarded)), Some(block)) = (UNGUARDED.get(), unsafe { block.as_ref() }) else {
        return CLAP_PROCESS_ERROR;
    };
    let mut transport = unsafe { block.transport.as_ref() }.copied();
    if let Some(header) = transport.as_mut().map(|transport| &mut transport.header) {
        (header.space_id, header.type_) = (CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_TRANSPORT);
    }
    let transport = transport.as_ref().map_or(null(), from_ref);
    unsafe { unguarded(plugin, &clap_process { transport, ..*block }) }
}
