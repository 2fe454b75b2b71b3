//! The case conventions of `rename_all`, which are those of serde.

use syn::LitStr;
use syn::parse::{Parse, ParseStream};

#[derive(Clone, Copy)]
pub enum Case {
    Lower,
    Upper,
    Pascal,
    Camel,
    Snake,
    ScreamingSnake,
    Kebab,
    ScreamingKebab,
}

const CASES: [(&str, Case); 8] = [
    ("lowercase", Case::Lower),
    ("UPPERCASE", Case::Upper),
    ("PascalCase", Case::Pascal),
    ("camelCase", Case::Camel),
    ("snake_case", Case::Snake),
    ("SCREAMING_SNAKE_CASE", Case::ScreamingSnake),
    ("kebab-case", Case::Kebab),
    ("SCREAMING-KEBAB-CASE", Case::ScreamingKebab),
];

impl Parse for Case {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let text: LitStr = input.parse()?;
        CASES.iter().find(|(name, _)| text.value() == *name).map(|&(_, case)| case).ok_or_else(|| {
            let names = CASES.map(|(name, _)| format!("{name:?}")).join(", ");
            syn::Error::new(text.span(), format!("unknown case {:?}; use one of {names}", text.value()))
        })
    }
}

impl Case {
    /// Converts a name that is written in snake case.
    pub fn of_field(self, name: &str) -> String {
        let pascal = || name.split('_').map(|word| with_initial(word, char::to_uppercase)).collect::<String>();
        match self {
            Self::Lower | Self::Snake => name.to_owned(),
            Self::Upper | Self::ScreamingSnake => name.to_uppercase(),
            Self::Pascal => pascal(),
            Self::Camel => with_initial(&pascal(), char::to_lowercase),
            Self::Kebab => name.replace('_', "-"),
            Self::ScreamingKebab => name.to_uppercase().replace('_', "-"),
        }
    }

    /// Converts a name that is written in Pascal case.
    pub fn of_variant(self, name: &str) -> String {
        match self {
            Self::Lower => name.to_lowercase(),
            Self::Upper => name.to_uppercase(),
            Self::Pascal => name.to_owned(),
            Self::Camel => with_initial(name, char::to_lowercase),
            Self::Snake | Self::ScreamingSnake | Self::Kebab | Self::ScreamingKebab => self.of_field(&snake(name)),
        }
    }
}

fn with_initial<I: Iterator<Item = char>>(word: &str, convert: fn(char) -> I) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(convert).chain(letters).collect()
}

fn snake(pascal: &str) -> String {
    let mut snake = String::new();
    for letter in pascal.chars() {
        if letter.is_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
