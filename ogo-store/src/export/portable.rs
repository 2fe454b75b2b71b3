//! The values that graph databases hold: scalars, and lists of one type of scalar.

use std::borrow::Cow;

use ogo_runtime::dynamic::store::Property;

use super::{Element, ExportError};

/// What becomes of a property that a format cannot hold.
#[derive(Clone, Copy, Debug)]
pub enum Misfits {
    Refuse,
    AsText,
}

/// Tells what is wrong with a value, if anything is.
pub type Objection = fn(&Property) -> Option<&'static str>;

impl Misfits {
    /// Leaves only properties that there is no objection to.
    pub fn settle(self, element: &mut Element<'_>, objection: Objection) -> Result<(), ExportError> {
        for at in 0..element.properties.len() {
            let (key, value) = &element.properties[at];
            match (objection(value), self) {
                (None, _) => {}
                (Some(_), Self::AsText) => {
                    element.properties[at].1 = Cow::Owned(Property::Text(value.to_literal().into()));
                }
                (Some(found), Self::Refuse) => {
                    return Err(ExportError::unfit(format!(
                        "the property `{key}` of a `{}` is {found}, which this format cannot hold; \
                         `with_text_fallback` writes it as text",
                        element.labels()
                    )));
                }
            }
        }
        Ok(())
    }
}

pub fn objection(value: &Property) -> Option<&'static str> {
    match value {
        Property::List(items) if items.iter().any(|item| scalar_type(item).is_none()) => {
            Some("a list that holds null, a list, a map, an opaque value or an integer beyond 64 bits")
        }
        Property::List(items) => {
            items.iter().any(|item| scalar_type(item) != scalar_type(&items[0])).then_some("a list of several types")
        }
        Property::Wide(_) => Some("an integer beyond 64 bits"),
        other => scalar_type(other).is_none().then(|| other.description()),
    }
}

/// Its name in a CSV header. That of a temporal type is also the Cypher function that makes it.
pub fn scalar_type(value: &Property) -> Option<Cow<'static, str>> {
    Some(match value {
        Property::Bool(_) => "boolean".into(),
        Property::Integer(_) => "long".into(),
        Property::Float(_) => "double".into(),
        Property::Text(_) => "string".into(),
        #[cfg(feature = "temporal")]
        Property::Temporal(_) => value.description().split(' ').skip(1).collect::<String>().into(),
        _ => return None,
    })
}
