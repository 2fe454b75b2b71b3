//! JSON, as the Cypher value that is written the same way.

use alloc::{string::String, vec::Vec};

use serde_json::{Map, Number, Value};

use crate::containers::property::unless_null;
use crate::memory::Ref;
use crate::schema::Yes;
use crate::value::{Text, Val};

property!([] Value => Val<'q>, Yes, |at| unless_null(value(at)));
property!([] Number => Val<'q>, Yes, |at| unless_null(number(at.get())));
property!([] Map<String, Value> => Val<'q>, Yes, |at| Some(object(at)));

fn value(at: Ref<'_, Value>) -> Val<'_> {
    match at.get() {
        Value::Null => Val::Null,
        Value::Bool(truth) => Val::Bool(*truth),
        Value::Number(json) => number(json),
        Value::String(text) => Val::Text(Text::Borrowed(at.beside(text))),
        Value::Array(items) => Val::List(items.iter().map(|item| value(at.beside(item))).collect::<Vec<_>>().into()),
        Value::Object(entries) => object(at.beside(entries)),
    }
}

fn number<'q>(json: &Number) -> Val<'q> {
    let integer = json.as_i128().map(Val::from).or_else(|| json.as_u128().map(Val::from));
    integer.or_else(|| json.as_f64().map(Val::from)).unwrap_or_default()
}

fn object(at: Ref<'_, Map<String, Value>>) -> Val<'_> {
    let entries = at.get().iter().map(|(key, item)| (Text::Borrowed(at.beside(key.as_str())), value(at.beside(item))));
    let mut entries: Vec<_> = entries.collect();
    // They are in the order of insertion if any crate in the build asks for that.
    entries.sort_unstable_by(|(left, _), (right, _)| str::cmp(left, right));
    Val::Map(entries.into())
}
