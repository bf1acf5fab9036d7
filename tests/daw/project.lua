-- Makes ~/project, with a track for each "name:first beat:beats" in $TRACKS. Each has one note and the
-- instrument. Each "name:channels" in $AUDIO_TRACKS has a silent region and the effect. It prints the
-- name that Ardour gives to each editor's window.
AudioEngine:set_backend("None (Dummy)", "", "")
local session = create_session(os.getenv("HOME") .. "/project", "project", 48000)
local length = 48000 * tonumber(os.getenv("SECONDS_LONG"))
local function channels(kind, count) return ARDOUR.ChanCount(ARDOUR.DataType(kind), count) end

-- With no window, only a bounce makes a region.
local function fill(track, name, plugin_name)
  local region = track:bounce_range(0, length, ARDOUR.InterThreadInfo(), track:main_outs(), false, name)
  track:playlist():add_region(region, Temporal.timepos_t(0), 1, false, 0, 0, false)
  local plugin = ARDOUR.LuaAPI.new_plugin(session, plugin_name, ARDOUR.PluginType.VST3, "")
  track:add_processor_by_index(plugin, 0, nil, true)
  print("P-" .. track:to_stateful():id():to_s() .. "-" .. plugin:to_stateful():id():to_s())
  return region
end

for name, count in (os.getenv("AUDIO_TRACKS") or ""):gmatch("(%a+):(%d)") do
  local track = session:new_audio_track(tonumber(count), 2, nil, 1, name,
    ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, false):front()
  fill(track, name, "Knockabout FX")
end

for name, first, beats in (os.getenv("TRACKS") or ""):gmatch("(%a+):(%d+):(%d+)") do
  local track = session:new_midi_track(channels("midi", 1), channels("audio", 2), true,
    ARDOUR.PluginInfo(), nil, nil, 1, name, ARDOUR.PresentationInfo.max_order,
    ARDOUR.TrackMode.Normal, true):front()
  local notes = fill(track, name, "Knockabout"):to_midiregion():midi_source(0):model()
  local edit = notes:new_note_diff_command("note")
  local from, lasting = Temporal.Beats(tonumber(first), 0), Temporal.Beats(tonumber(beats), 0)
  edit:add(ARDOUR.LuaAPI.new_noteptr(0, from, lasting, 60, 127))
  notes:apply_command(session, edit)
end
session:save_state("", false, false, false, false, false)
close_session()
