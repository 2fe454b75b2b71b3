//! Helpers that let a test state a call and the literal that it gives.

/// What a function gives for these arguments: a literal, or the kind and message of the error.
macro_rules! call {
    ($function:path $(, $argument:expr)*) => {{
        let scope = crate::memory::Scope::default();
        let result = $function(scope.context() $(, $argument.into())*);
        crate::value::tests::show(result, scope.exit())
    }};
}

macro_rules! list {
    ($($item:expr),*) => { Val::from_iter([$(Val::from($item)),*] as [Val<'_>; _]) };
}

mod compare;
mod functions;
mod number;
mod operators;

use alloc::{format, string::String, string::ToString};

use super::{Text, Val};
use crate::context::Outcome;
use crate::memory::Exit;

fn null<'q>() -> Val<'q> {
    Val::Null
}

fn text<'q>(text: &'static str) -> Val<'q> {
    Text::constant(text).into()
}

fn map<'q, const N: usize>(entries: [(&'static str, Val<'q>); N]) -> Val<'q> {
    super::operators::map(entries.map(|(key, value)| (Text::constant(key), value)).into())
}

fn show<'q>(result: Outcome<Val<'q>>, exit: Exit<'q, '_>) -> String {
    match exit.cx.conclude(result.and_then(|value| value.export(exit))) {
        Ok(value) => value.to_string(),
        Err(error) => format!("{error:?}"),
    }
}
