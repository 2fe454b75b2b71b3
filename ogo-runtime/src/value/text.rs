//! Text inside a query.

use alloc::{borrow::Cow, rc::Rc, string::String};
use core::ops::Deref;

use crate::memory::{Exit, Ref};

/// Text that is cheap to clone.
#[derive(Clone)]
pub enum Text<'q> {
    /// From the graph, an argument or the query.
    Borrowed(Ref<'q, str>),
    /// Computed.
    Owned(Rc<str>),
}

impl<'q> Text<'q> {
    /// Text that is valid for ever.
    #[inline(always)]
    pub fn constant(text: &'static str) -> Self {
        Self::Borrowed(Ref::constant(text))
    }

    /// A part of the text, which is borrowed if the whole is.
    #[inline]
    pub fn part(&self, part: impl for<'a> FnOnce(&'a str) -> &'a str) -> Self {
        match self {
            Self::Borrowed(text) => Self::Borrowed(text.map(part)),
            Self::Owned(text) => match part(text) {
                whole if whole.len() == text.len() && whole == &**text => self.clone(),
                part => Self::Owned(part.into()),
            },
        }
    }

    /// The text in another case. ASCII is changed where it is copied to, which saves an allocation.
    #[inline]
    pub(super) fn in_case(&self, of_ascii: impl FnOnce(&mut str), of_any: impl FnOnce(&str) -> String) -> Self {
        if !self.is_ascii() {
            return of_any(self).into();
        }
        let mut copy = Rc::<str>::from(&**self);
        of_ascii(Rc::get_mut(&mut copy).expect("it was just made"));
        Self::Owned(copy)
    }

    /// The text for a result: borrowed if it lives as long as the graph, else copied.
    #[inline]
    pub fn export<'g>(&self, exit: Exit<'q, 'g>) -> Cow<'g, str> {
        let plain = match self {
            Self::Borrowed(text) => exit.plain(*text),
            Self::Owned(_) => None,
        };
        plain.map_or_else(|| Cow::Owned(String::from(&**self)), Cow::Borrowed)
    }
}

impl Deref for Text<'_> {
    type Target = str;

    #[inline(always)]
    fn deref(&self) -> &str {
        match self {
            Self::Borrowed(text) => text.get(),
            Self::Owned(text) => text,
        }
    }
}

impl From<String> for Text<'_> {
    fn from(text: String) -> Self {
        Self::Owned(text.into())
    }
}
