//! A graph as one `CREATE`.

use ogo_runtime::dynamic::store::Property;

use super::portable::{Misfits, objection};
use super::{Element, Elements, ExportError};

pub fn script(elements: Elements<'_>, misfits: Misfits) -> Result<String, ExportError> {
    let mut script = String::new();
    let mut add = |pattern: String| {
        script += if script.is_empty() { "CREATE\n  " } else { ",\n  " };
        script += &pattern;
    };
    for (number, node) in elements.nodes() {
        add(format!("(n{number}{})", contents(node, misfits)?));
    }
    for ([start, end], relationship) in elements.relationships() {
        add(format!("(n{start})-[{}]->(n{end})", contents(relationship, misfits)?));
    }
    Ok(if script.is_empty() { script } else { script + ";\n" })
}

/// `:Person {name: 'Ann'}`
fn contents(mut element: Element<'_>, misfits: Misfits) -> Result<String, ExportError> {
    misfits.settle(&mut element, objection)?;
    let labels: String = element.names.iter().map(|label| format!(":{}", name(label))).collect();
    let entries = element.properties.iter().map(|(key, value)| format!("{}: {}", name(key), expression(value)));
    let entries: Vec<_> = entries.collect();
    Ok(if entries.is_empty() { labels } else { format!("{labels} {{{}}}", entries.join(", ")) })
}

fn name(text: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || letter == '_';
    if text.starts_with(|first: char| !first.is_ascii_digit()) && text.chars().all(is_plain) {
        return text.into();
    }
    let escaped = text.chars().map(|letter| match letter {
        '`' => "``".into(),
        // In backticks, some dialects take a backslash as it is and others as an escape, but all know `\u`.
        _ if letter == '\\' || letter.is_control() => format!("\\u{:04X}", u32::from(letter)),
        _ => letter.to_string(),
    });
    format!("`{}`", escaped.collect::<String>())
}

fn expression(value: &Property) -> String {
    match value {
        Property::Float(number) if number.is_nan() => "0.0 / 0.0".into(),
        Property::Float(number) if number.is_infinite() => format!("{:?} / 0.0", number.signum()),
        Property::List(items) => format!("[{}]", items.iter().map(expression).collect::<Vec<_>>().join(", ")),
        #[cfg(feature = "temporal")]
        Property::Temporal(_) => {
            format!("{}({})", super::portable::scalar_type(value).unwrap_or_default(), value.to_literal())
        }
        other => other.to_literal(),
    }
}
