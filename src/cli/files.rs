//! Reads inputs, and writes outputs whole or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use clap::ValueEnum;
use nestling::{Error, InputFile};

use crate::interrupt;

/// One byte past the limit is enough for the reader to refuse a file, and an endless stream ends there.
const TOO_MANY_BYTES: usize = InputFile::MOST_BYTES + 1;

fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether an argument that may also be a name can mean a file.
pub fn may_be_path(argument: &Path) -> bool {
    argument.exists() || argument.extension().is_some() || argument.components().count() > 1
}

pub fn read(path: &Path) -> Result<InputFile, Error> {
    let (name, outcome) = if is_standard_stream(path) {
        ("standard input".into(), read_stream(io::stdin()))
    } else {
        (path.display().to_string(), File::open(path).and_then(read_file))
    };
    match outcome {
        Ok(bytes) => Ok(InputFile::new(name, bytes)),
        Err(_) if path.is_dir() => {
            Err(Error::new("this is a folder.", "Give the spreadsheet or the drawings in it, or a ZIP of it.")
                .in_file(name))
        }
        Err(error) => Err(Error::new(format!("cannot be read: {error}."), "Check the path.").in_file(name)),
    }
}

fn read_file(file: File) -> io::Result<Vec<u8>> {
    // The reader refuses it by its length alone, and zeros that are never touched take no memory.
    let is_too_large = file.metadata().is_ok_and(|about| about.is_file() && about.len() >= TOO_MANY_BYTES as u64);
    if is_too_large { Ok(vec![0; TOO_MANY_BYTES]) } else { read_stream(file) }
}

fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(TOO_MANY_BYTES as u64).read_to_end(&mut bytes).map(|_| bytes)
}

/// The format that a flag names, or else the one that the output's extension names, or else `usual`.
pub fn format_of<Format: ValueEnum>(flag: Option<Format>, out: Option<&Path>, usual: Format) -> Result<Format, Error> {
    let (None, Some((path, extension))) = (&flag, out.and_then(|path| Some((path, path.extension()?)))) else {
        return Ok(flag.unwrap_or(usual));
    };
    Format::from_str(&extension.to_string_lossy(), true).map_err(|_| {
        let formats = Format::value_variants().iter().filter_map(ValueEnum::to_possible_value);
        let names: Vec<_> = formats.map(|format| format.get_name().to_owned()).collect();
        let remedy = format!("Choose {} with the extension or with --format.", names.join(" or "));
        Error::new(format!("this command writes no {extension:?} format."), remedy).in_file(path.display().to_string())
    })
}

/// A place that was found fit for writing before the work began.
#[derive(Debug, PartialEq)]
pub enum OutputTarget {
    Standard,
    /// A pipe or a device, which cannot be replaced.
    Stream(PathBuf),
    /// With every link resolved.
    File(PathBuf),
}

impl OutputTarget {
    pub fn prepare(path: Option<&Path>, inputs: &[&Path]) -> Result<Self, Error> {
        let Some(path) = path.filter(|path| !is_standard_stream(path)) else { return Ok(Self::Standard) };
        let refuse = |cause, remedy| Err(Error::new(cause, remedy).in_file(path.display().to_string()));
        let existing = fs::metadata(path).ok();
        let names_folder = path.as_os_str().to_string_lossy().ends_with(std::path::is_separator);
        let Some(name) = path.file_name().filter(|_| !names_folder && !path.is_dir()) else {
            return refuse("this is a folder.", "Name a file to write.");
        };
        match &existing {
            Some(existing) if !existing.is_file() => return Ok(Self::Stream(path.into())),
            Some(existing) if existing.permissions().readonly() => {
                return refuse("the file is read-only.", "Write to another file.");
            }
            _ => {}
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let target = path.canonicalize().or_else(|_| folder.canonicalize().map(|folder| folder.join(name)));
        let target = target.map_err(|error| unwritable(path, &error))?;
        if inputs.iter().any(|input| is_same_file(input, &target)) {
            return refuse("this is an input, which is never overwritten.", "Write to another file.");
        }
        // Looking the name up shows whether it is too long; making the temporary file, whether the folder takes files.
        let fault = fs::metadata(&target).err().filter(|error| error.kind() != ErrorKind::NotFound);
        let (temporary, _held) = (temporary_of(&target, 0), interrupt::hold_off());
        let trial = fault
            .map_or_else(|| File::create_new(&temporary).map(drop).and_then(|()| fs::remove_file(&temporary)), Err);
        trial.map(|()| Self::File(target)).map_err(|error| unwritable(path, &error))
    }

    pub fn write(&self, text: &str) -> Result<(), Error> {
        self.write_bytes(text.as_bytes())
    }

    pub fn write_bytes(&self, bytes: &[u8]) -> Result<(), Error> {
        let (path, outcome) = match self {
            Self::Standard => {
                let mut stdout = io::stdout();
                (Path::new("standard output"), stdout.write_all(bytes).and_then(|()| stdout.flush()))
            }
            Self::Stream(path) => (path.as_path(), fs::write(path, bytes)),
            Self::File(path) => (path.as_path(), replace(path, bytes)),
        };
        match outcome {
            // A reader that has left, such as `head`, wants no more.
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(unwritable(path, &error)),
            _ => Ok(()),
        }
    }
}

/// Writes every temporary file before any file is replaced, so that neither a full disk nor Ctrl-C leaves a mix of two
/// nests.
pub fn write_together<'a>(outputs: impl Iterator<Item = (&'a OutputTarget, &'a [u8])>) -> Result<(), Error> {
    let mut files = Vec::new();
    for (output, bytes) in outputs {
        // A pipe may block for ever, so an interrupt must not wait for it.
        let OutputTarget::File(target) = output else {
            output.write_bytes(bytes)?;
            continue;
        };
        files.push((target, bytes));
    }
    let (mut temporaries, _held) = (Vec::new(), interrupt::hold_off());
    let written = files.into_iter().enumerate().try_for_each(|(number, (target, bytes))| {
        temporaries.push((write_temporary(target, number, bytes).map_err(|error| unwritable(target, &error))?, target));
        Ok(())
    });
    let rename = |(temporary, target): &(PathBuf, &PathBuf)| {
        fs::rename(temporary, target).map_err(|error| unwritable(target, &error))
    };
    written
        .and_then(|()| temporaries.iter().try_for_each(rename))
        .inspect_err(|_| temporaries.iter().for_each(|(temporary, _)| drop(fs::remove_file(temporary))))
}

/// By identity, which also tells hard links, a folder that is mounted twice, and a file given as standard input.
#[cfg(unix)]
fn is_same_file(input: &Path, target: &Path) -> bool {
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    let input = match is_standard_stream(input) {
        true => io::stdin().as_fd().try_clone_to_owned().and_then(|stream| File::from(stream).metadata()),
        false => fs::metadata(input),
    };
    let [input, target] = [input, fs::metadata(target)].map(|file| file.ok().map(|file| (file.dev(), file.ino())));
    input.is_some() && input == target
}

#[cfg(not(unix))]
fn is_same_file(input: &Path, target: &Path) -> bool {
    input.canonicalize().is_ok_and(|input| input == target)
}

/// The time tells it from one that a killed run has left, whose id may come again: in a container it always does.
fn temporary_of(target: &Path, number: usize) -> PathBuf {
    let time = UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    target.with_file_name(format!(".nestling-{}-{time:x}-{number}.tmp", std::process::id()))
}

fn write_temporary(target: &Path, number: usize, bytes: &[u8]) -> io::Result<PathBuf> {
    let temporary = temporary_of(target, number);
    let mut file = File::create_new(&temporary)?;
    let permitted = fs::metadata(target).map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    // Some file systems report a full disk only here, and a power cut could otherwise leave the new name empty.
    let written = permitted.and_then(|()| file.write_all(bytes)).and_then(|()| file.sync_data());
    drop(file);
    written.inspect_err(|_| drop(fs::remove_file(&temporary))).map(|()| temporary)
}

fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let _held = interrupt::hold_off();
    let temporary = write_temporary(target, 0, bytes)?;
    fs::rename(&temporary, target).inspect_err(|_| drop(fs::remove_file(&temporary)))
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    let remedy = "Check that its folder exists, has room and may be written to.";
    Error::new(format!("cannot be written: {error}."), remedy).in_file(path.display().to_string())
}
