//! A sub-block on the heap.

use std::ops::{Deref, DerefMut};

use rust_hdl_core::prelude::{Block, Logic, Probe};

/// Holds a large sub-block on the heap, and is that block in every other way.
///
/// A block is a plain struct, and each constructor above it has a copy on the stack. A few levels of
/// hierarchy would use up the 2 MiB of a thread.
pub struct Boxed<B>(Box<B>);

impl<B> Boxed<B> {
    /// Moves a block to the heap.
    pub fn new(block: B) -> Self {
        Self(Box::new(block))
    }
}

impl<B> Deref for Boxed<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.0
    }
}

impl<B> DerefMut for Boxed<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.0
    }
}

impl<B> Logic for Boxed<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Boxed<B> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {
        self.0.update_all();
    }

    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}
