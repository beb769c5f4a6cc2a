//! Renews a folder of generated files, and loses none of the user's.
//!
//! A manifest in the folder lists what the command wrote there, with checksums. A file that is as
//! the manifest says is replaced, or removed if it is stale. Any other that is in the way is moved
//! to a backup, with a warning.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Component, Path};

use tempfile::TempDir;

use crate::Result;
use crate::files::{self, cannot_write, create_folder_of};
use crate::output::count;

/// The folder, inside the one that is renewed, that has a numbered folder for each run's backups.
const BACKUPS: &str = "pusch-backup";

/// Files by their place in the folder, each with its [`checksum`].
type Listing = BTreeMap<String, String>;

/// A folder that is being renewed. Nothing in it changes before [`install`](Self::install).
pub struct Folder<'a> {
    path: &'a Path,
    command: &'static str,
    staged: TempDir,
}

impl<'a> Folder<'a> {
    /// The folder at `path`, which is created if need be, for the files of `pusch COMMAND`.
    pub fn new(path: &'a Path, command: &'static str) -> Result<Self> {
        let staged = fs::create_dir_all(path)
            .and_then(|()| TempDir::with_prefix_in(".pusch-new-", path))
            .map_err(cannot_write(path))?;
        Ok(Self {
            path,
            command,
            staged,
        })
    }

    /// Where to write the new files.
    pub fn staging(&self) -> &Path {
        self.staged.path()
    }

    /// Puts the new files in place, unless that would touch one of the command's `inputs` or
    /// `other_outputs`. `unlisted` are files of an earlier run that the manifest may lack.
    pub fn install<'b>(
        self,
        unlisted: Vec<String>,
        inputs: impl IntoIterator<Item = &'b Path>,
        other_outputs: &[(&'b str, &Path)],
    ) -> Result<()> {
        let manifest = format!(".pusch-{}.sum", self.command);
        let old = read_manifest(&self.path.join(&manifest));
        let mut new = Listing::new();
        list(self.staging(), "", &mut new).map_err(cannot_write(self.path))?;
        let names: BTreeSet<&String> = new.keys().chain(old.keys()).chain(&unlisted).collect();

        let own = Vec::from_iter(
            names
                .iter()
                .chain([&&manifest])
                .map(|name| self.path.join(name)),
        );
        let inputs = Vec::from_iter(inputs);
        for path in &own {
            let outputs = [("--out", path.as_path())].into_iter();
            files::keep_apart(
                inputs.iter().copied(),
                outputs.chain(other_outputs.iter().copied()),
            )?;
        }

        let is_users = |name: &&String| {
            let path = self.path.join(name);
            let Ok(metadata) = path.symlink_metadata() else {
                return false;
            };
            let sum = metadata.is_file().then(|| checksum(&path).ok()).flatten();
            sum.is_none_or(|sum| ![old.get(*name), new.get(*name)].contains(&Some(&sum)))
        };
        self.back_up(&Vec::from_iter(names.iter().copied().filter(is_users)))?;

        for name in names {
            let path = self.path.join(name);
            let renewed = match new.contains_key(name) {
                true => move_file(&self.staging().join(name), &path),
                false if path.exists() => fs::remove_file(&path),
                false => Ok(()),
            };
            renewed.map_err(cannot_write(&path))?;
        }
        self.write_manifest(&manifest, &new)
    }

    /// Moves files to a new folder of backups, under names that no tool takes for sources.
    fn back_up(&self, names: &[&String]) -> Result<()> {
        if names.is_empty() {
            return Ok(());
        }
        let numbered = |number: usize| self.path.join(BACKUPS).join(number.to_string());
        let taken = (1..)
            .take_while(|&number| numbered(number).exists())
            .count();
        let backups = numbered(taken + 1);
        // The word comes first, in case a move fails half way.
        note!(
            "warning: moving {} to {}, as edited or not known to be from `pusch {}`: {}",
            count(names.len(), "file"),
            backups.display(),
            self.command,
            Vec::from_iter(names.iter().map(|name| name.as_str())).join(", ")
        );
        names.iter().try_for_each(|name| {
            let backup = backups.join(format!("{name}.bak"));
            move_file(&self.path.join(name), &backup).map_err(cannot_write(&backup))
        })
    }

    fn write_manifest(&self, name: &str, listing: &Listing) -> Result<()> {
        let title = format!(
            "# The CRC-32 and size of each file that `pusch {}` wrote.\n",
            self.command
        );
        let lines = listing.iter().map(|(name, sum)| format!("{sum} {name}\n"));
        let (staged, path) = (self.staging().join(name), self.path.join(name));
        files::write(&staged, title + &String::from_iter(lines))?;
        move_file(&staged, &path).map_err(cannot_write(&path))
    }
}

/// A manifest that is missing or damaged lists less, so that more is backed up.
fn read_manifest(path: &Path) -> Listing {
    let is_inside = |name: &str| {
        let mut parts = Path::new(name).components();
        !name.is_empty() && parts.all(|part| matches!(part, Component::Normal(_)))
    };
    let entry = |line: &str| {
        let (sum, name) = line.split_once(' ')?;
        (sum.contains(':') && is_inside(name)).then(|| (name.to_owned(), sum.to_owned()))
    };
    let text = fs::read_to_string(path).unwrap_or_default();
    text.lines().filter_map(entry).collect()
}

/// Adds the files beneath `folder`, whose own place is `prefix`.
fn list(folder: &Path, prefix: &str, listing: &mut Listing) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().display());
        if entry.file_type()?.is_dir() {
            list(&entry.path(), &format!("{name}/"), listing)?;
        } else {
            listing.insert(name, checksum(&entry.path())?);
        }
    }
    Ok(())
}

/// A file's CRC-32 and size, as `1c291ca3:12`.
fn checksum(path: &Path) -> io::Result<String> {
    let mut file = BufReader::with_capacity(1 << 16, File::open(path)?);
    let (mut crc, mut size) = (crc32fast::Hasher::new(), 0);
    while let bytes @ [_, ..] = file.fill_buf()? {
        let length = bytes.len();
        crc.update(bytes);
        file.consume(length);
        size += length as u64;
    }
    Ok(format!("{:08x}:{size}", crc.finalize()))
}

/// A rename, unlike a write, leaves alone whatever else a link at `to` names.
fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    create_folder_of(to)?;
    fs::rename(from, to).or_else(|cause| match cause.kind() {
        io::ErrorKind::CrossesDevices => fs::copy(from, to).and_then(|_| fs::remove_file(from)),
        _ => Err(cause),
    })
}
