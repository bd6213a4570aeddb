//! Names, which are interned: one takes four bytes, and is compared and hashed as a number.

use std::{cell::Cell, cmp::Ordering, fmt, hash::BuildHasher, num::NonZeroU32, ops::Deref};

use rustc_hash::FxBuildHasher;

use crate::interner::Interner;

/// A string that is no name, or that a running program makes. Unlike a [`Name`] it is freed.
pub type Text = smol_str::SmolStr;

/// A name that is written in a program. It sorts by its text, but its hash differs from run to run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(NonZeroU32);

static NAMES: Interner<Text> = Interner::new();

const RECENT_SLOTS: usize = 512;

thread_local! {
    /// The names that this thread met last, with their hashes. They spare it the locks.
    static RECENT: [Cell<Option<(u32, Name)>>; RECENT_SLOTS] =
        const { [const { Cell::new(None) }; RECENT_SLOTS] };
}

impl Name {
    pub fn new(text: &str) -> Name {
        let hash = FxBuildHasher.hash_one(text);
        RECENT.with(|recent| {
            let slot = &recent[hash as usize % RECENT_SLOTS];
            let check = (hash >> 32) as u32;
            let known = slot.get().filter(|it| it.0 == check && it.1 == text).map(|it| it.1);
            let name =
                known.unwrap_or_else(|| Name(NAMES.intern(hash, |it| it == text, || text.into())));
            slot.set(Some((check, name)));
            name
        })
    }

    /// Names are numbered as they are first met.
    #[inline]
    pub(crate) fn number(self) -> u32 {
        self.0.get()
    }

    #[inline]
    pub fn as_str(&self) -> &'static str {
        NAMES.get(self.0)
    }
}

impl Default for Name {
    fn default() -> Name {
        Name::new("")
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        self
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        Name::new(text)
    }
}

impl From<String> for Name {
    fn from(text: String) -> Name {
        Name::new(&text)
    }
}

impl From<Name> for String {
    fn from(name: Name) -> String {
        name.as_str().to_owned()
    }
}

impl From<Name> for Text {
    fn from(name: Name) -> Text {
        NAMES.get(name.0).clone()
    }
}

impl PartialEq<str> for Name {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Name {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        if self == other { Ordering::Equal } else { self.as_str().cmp(other) }
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_names_and_those_sort_by_their_text() {
        let texts: Vec<String> = (0..5000).rev().map(|it| format!("name{it:04}")).collect();
        let intern = || texts.iter().map(|it| Name::new(it)).collect::<Vec<_>>();
        let (own, other) = std::thread::scope(|it| {
            let other = it.spawn(intern);
            (intern(), other.join().unwrap())
        });
        assert_eq!(own, other);
        assert!(own.iter().map(Name::as_str).eq(&texts));
        assert!(own.is_sorted_by(|a, b| a > b));
    }
}
