//! Running the command as a user does.

use crate::support::*;
use std::{fs, path::PathBuf, process::Command};

/// An empty home folder, which is also the working one.
pub struct Home(tempfile::TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Words are parted by spaces, and `~` is a space inside one.
    pub fn command(&self, words: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_knockabout"));
        command
            .args(words.split_whitespace().map(|word| word.replace('~', " ")))
            .current_dir(self.0.path())
            .env("HOME", self.0.path())
            .env("APPDATA", self.0.path())
            .env_remove("XDG_DATA_HOME");
        command
    }

    pub fn try_run(&self, words: &str) -> Result<String, String> {
        let output = self.command(words).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    #[track_caller]
    pub fn run(&self, words: &str) -> String {
        self.try_run(words).unwrap()
    }

    pub fn read(&self, name: &str) -> Signal {
        let mut reader = hound::WavReader::open(self.path(name)).unwrap();
        let rate = reader.spec().sample_rate as f32;
        Signal { samples: reader.samples().map(Result::unwrap).collect(), rate }
    }

    /// Writes it as another program would.
    pub fn record(&self, name: &str, sound: &Signal) {
        let (sample_rate, sample_format) = (sound.rate as u32, hound::SampleFormat::Float);
        let spec = hound::WavSpec { channels: 1, sample_rate, bits_per_sample: 32, sample_format };
        let mut file = hound::WavWriter::create(self.path(name), spec).unwrap();
        sound.samples.iter().for_each(|&sample| file.write_sample(sample).unwrap());
    }

    #[track_caller]
    pub fn render(&self, words: &str) -> Signal {
        self.run(&format!("render --bits 32 --mono -o out.wav {words}"));
        self.read("out.wav")
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The body of one of a WAV file's chunks.
    pub fn chunk(&self, name: &str, id: &[u8; 4]) -> Option<Vec<u8>> {
        let bytes = self.bytes(name);
        let mut rest = &bytes[12..];
        while let Some((head, body)) = rest.split_first_chunk::<8>() {
            let size = u32::from_le_bytes(head[4..].try_into().unwrap()) as usize;
            if head.starts_with(id) {
                return Some(body[..size].into());
            }
            rest = &body[size.next_multiple_of(2)..];
        }
        None
    }

    pub fn words(&self, name: &str, id: &[u8; 4]) -> Vec<u32> {
        self.chunk(name, id)
            .unwrap()
            .as_chunks()
            .0
            .iter()
            .map(|&word| u32::from_le_bytes(word))
            .collect()
    }

    pub fn audio(&self, name: &str) -> Vec<u8> {
        self.chunk(name, b"data").unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let names = fs::read_dir(self.0.path())
            .unwrap()
            .map(|file| file.unwrap().file_name().into_string().unwrap());
        names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
    }

    /// It must fail with one line that holds these words, and leave no file behind.
    #[track_caller]
    pub fn refuses(&self, words: &str, expected: &[&str]) {
        let files = || fs::read_dir(self.0.path()).unwrap().count();
        let before = files();
        let message = self.try_run(words).expect_err(words);
        assert_eq!((message.lines().count(), files()), (1, before), "{message}");
        assert!(expected.iter().all(|word| message.contains(word)), "{message}");
    }
}
