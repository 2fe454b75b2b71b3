//! What the fields of a header mean.

use super::error::quoted;
use super::values::Scalar;

/// One field of a header, such as `id:ID(Person)` or `tags:string[]`.
pub struct Heading {
    /// The property that the column fills; empty if there is none.
    pub name: String,
    pub role: Role,
}

pub enum Role {
    Value(Scalar),
    Array(Scalar),
    Id {
        space: String,
        id_type: Option<IdType>,
        label: Option<String>,
    },
    Start {
        space: String,
    },
    End {
        space: String,
    },
    Label,
    Type,
    Ignored,
    /// The heading is blank, as a spreadsheet leaves it beside a table.
    Unused,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdType {
    Text,
    Integer,
}

/// What follows the colon: `word[](space){options}`.
struct Annotation<'h> {
    word: String,
    is_array: bool,
    space: Option<&'h str>,
    options: Vec<(String, &'h str)>,
}

impl Heading {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim();
        // A name may have colons in it, and so may an id space and the options.
        let splits = text.match_indices(':').map(|(at, _)| (&text[..at], &text[at + 1..]));
        let annotated = splits.into_iter().find_map(|(name, rest)| Some((name, Annotation::parse(rest)?)));
        let (name, role) = match annotated {
            Some((name, annotation)) => (name, annotation.role()?),
            None if text.is_empty() => (text, Role::Unused),
            None if text.contains(':') && !text.ends_with('`') => {
                return Err(format!("{} is not of the form `name:type`", quoted(text)));
            }
            None => (text, Role::Value(Scalar::Text)),
        };
        let name = plain_name(name);
        if name.is_empty() && matches!(role, Role::Value(_) | Role::Array(_)) {
            return Err(format!("{} names no property", quoted(text)));
        }
        Ok(Self { name, role })
    }

    pub fn property(&self) -> Option<&str> {
        let is_stored = matches!(self.role, Role::Value(_) | Role::Array(_) | Role::Id { .. });
        Some(self.name.as_str()).filter(|name| is_stored && !name.is_empty())
    }
}

/// A key, label or type without the spaces around it, unless backticks protect them.
pub fn plain_name(written: &str) -> String {
    let written = written.trim();
    enclosed(written, '`', '`').map_or_else(|| written.to_owned(), |name| name.replace("``", "`"))
}

fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    text.strip_prefix(open)?.strip_suffix(close)
}

impl<'h> Annotation<'h> {
    fn parse(text: &'h str) -> Option<Self> {
        let text = text.trim();
        let end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
        let (word, rest) = (text[..end].to_ascii_lowercase(), text[end..].trim_start());
        let (is_array, rest) = rest.strip_prefix("[]").map_or((false, rest), |rest| (true, rest.trim_start()));
        let (space, rest) = match rest.strip_prefix('(') {
            Some(inside) => inside.split_once(')').map(|(space, rest)| (Some(space.trim()), rest.trim_start()))?,
            None => (None, rest),
        };
        let options = if rest.is_empty() { "" } else { enclosed(rest, '{', '}')? };
        let option = |text: &'h str| {
            let (key, value) = text.split_once(':')?;
            Some((key.trim().to_ascii_lowercase(), value.trim().trim_matches(['\'', '"'])))
        };
        let options = options.split(',').filter(|text| !text.trim().is_empty()).map(option).collect::<Option<_>>()?;
        (!word.is_empty()).then_some(Self { word, is_array, space, options })
    }

    fn role(mut self) -> Result<Role, String> {
        let role = match self.word.as_str() {
            "id" => {
                let id_type = self.take_option("id-type").map(id_type).transpose()?;
                Role::Id { space: self.take_space(), id_type, label: self.take_option("label").map(plain_name) }
            }
            "start_id" => Role::Start { space: self.take_space() },
            "end_id" => Role::End { space: self.take_space() },
            "label" => Role::Label,
            "type" => Role::Type,
            "ignore" => return Ok(Role::Ignored),
            word if self.is_array => Role::Array(Scalar::named(word)?),
            word => Role::Value(Scalar::named(word)?),
        };
        if self.is_array && !matches!(role, Role::Array(_) | Role::Label) {
            return Err(format!("`{}` cannot be an array", self.word.to_ascii_uppercase()));
        }
        if self.space.is_some() {
            return Err("only `ID`, `START_ID` and `END_ID` have an id space".to_owned());
        }
        match self.options.first() {
            Some((key, _)) => Err(format!("the option {} is not supported here", quoted(key))),
            None => Ok(role),
        }
    }

    fn take_space(&mut self) -> String {
        self.space.take().unwrap_or_default().to_owned()
    }

    fn take_option(&mut self, wanted: &str) -> Option<&'h str> {
        let position = self.options.iter().position(|(key, _)| key == wanted)?;
        Some(self.options.remove(position).1)
    }
}

fn id_type(word: &str) -> Result<IdType, String> {
    match word.to_ascii_lowercase().as_str() {
        "string" => Ok(IdType::Text),
        "integer" | "long" | "int" | "short" | "byte" => Ok(IdType::Integer),
        _ => Err(format!("an id is a `string` or a `long`, and not {}", quoted(word))),
    }
}
