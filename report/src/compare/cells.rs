//! The fields of one result of a user's, held in little more room than their text.

use std::rc::Rc;

/// Parts the texts. No input holds one, but an escape in JSON may make one.
const SEPARATOR: char = '\0';

/// Fields by our names, each as the text that a CSV cell would have.
pub struct Cells {
    names: Rc<[&'static str]>,
    texts: Box<str>,
}

impl Cells {
    /// Shares the names with `latest`, where they are the same, and else puts them there.
    pub fn new(cells: &[(&'static str, String)], latest: &mut Rc<[&'static str]>) -> Self {
        let names = cells.iter().map(|(name, _)| *name);
        if !names.clone().eq(latest.iter().copied()) {
            *latest = names.collect();
        }
        let mut texts = String::new();
        for (_, text) in cells {
            texts.extend(
                text.chars()
                    .map(|c| if c == SEPARATOR { '\u{fffd}' } else { c }),
            );
            texts.push(SEPARATOR);
        }
        Self {
            names: latest.clone(),
            texts: texts.into(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.names.iter().copied().zip(self.texts.split(SEPARATOR))
    }

    /// Gives it the fields `names`, which include its own. Those that it lacks are blank.
    pub fn widen(&mut self, names: &mut Rc<[&'static str]>) {
        if self.names.len() < names.len() {
            let cell = |&name| (name, self.text(name).unwrap_or_default().to_owned());
            *self = Self::new(&Vec::from_iter(names.iter().map(cell)), names);
        }
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        let index = self.names.iter().position(|own| *own == name)?;
        self.texts.split(SEPARATOR).nth(index)
    }
}
