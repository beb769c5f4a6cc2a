//! Writes the files that a user names, and keeps them from landing on each other or on an input.

use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Component, Path, PathBuf};

use crate::Result;

/// Standard output, to list among the outputs of a command that prints results.
pub fn stdout() -> (&'static str, &'static Path) {
    ("standard output", Path::new("/dev/stdout"))
}

/// Fails if an output is an input or another output, under any name. Each output comes with the
/// flag that names it. The input `-` is standard input.
pub fn keep_apart<'a>(
    inputs: impl IntoIterator<Item = &'a Path>,
    outputs: impl IntoIterator<Item = (&'a str, &'a Path)>,
) -> Result<()> {
    let mut taken = HashMap::new();
    for path in inputs {
        let (path, name) = match path == Path::new("-") {
            true => (Path::new("/dev/stdin"), "standard input".to_owned()),
            false => (path, format!("the input {}", path.display())),
        };
        taken.extend(identity(path).map(|identity| (identity, name)));
    }
    for (flag, path) in outputs {
        let name = format!("{} ({flag})", path.display());
        if let Some(other) = identity(path).and_then(|own| taken.insert(own, name.clone())) {
            return Err(format!("{name} would overwrite {other}; choose another name").into());
        }
    }
    Ok(())
}

/// Writes a whole file.
pub fn write(path: &Path, text: impl AsRef<[u8]>) -> Result<()> {
    fs::write(path, text).map_err(cannot_write(path))
}

/// As [`write()`], and it creates the file's folder if need be.
pub fn write_with_folder(path: &Path, text: impl AsRef<[u8]>) -> Result<()> {
    create_folder_of(path).map_err(cannot_write(path))?;
    write(path, text)
}

pub fn create_folder_of(path: &Path) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)
}

pub fn cannot_write(path: &Path) -> impl FnOnce(io::Error) -> Box<dyn std::error::Error> {
    move |cause| format!("cannot write {}: {cause}", path.display()).into()
}

/// What all names of one file share.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// The device and the inode.
    Node(u64, u64),
    /// The path with no link in it.
    Path(PathBuf),
}

/// `None` for a terminal, a pipe or the like, where a write destroys nothing.
fn identity(path: &Path) -> Option<Identity> {
    let path = match path.exists() {
        true => path.to_owned(),
        // It may still name a file that exists, once the folders on its way are created.
        false => resolved(path),
    };
    match fs::metadata(&path) {
        Ok(metadata) if !metadata.is_file() => None,
        Ok(metadata) => node(&metadata).or_else(|| path.canonicalize().ok().map(Identity::Path)),
        Err(_) => Some(Identity::Path(path)),
    }
}

#[cfg(unix)]
fn node(metadata: &Metadata) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    Some(Identity::Node(metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn node(_: &Metadata) -> Option<Identity> {
    None
}

/// As [`Path::canonicalize`], for a file that is yet to be written, or a link to one.
fn resolved(path: &Path) -> PathBuf {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    fn follow(place: &mut PathBuf, path: &Path, links: &mut usize) {
        for part in path.components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir => _ = place.pop(),
                _ => place.push(part),
            }
            if let Ok(target) = place.read_link()
                && *links < MOST_LINKS
            {
                *links += 1;
                place.pop();
                follow(place, &target, links);
            }
        }
    }
    let mut place = std::env::current_dir().unwrap_or_default();
    follow(&mut place, path, &mut 0);
    place
}
