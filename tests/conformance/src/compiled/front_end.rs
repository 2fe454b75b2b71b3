//! The macro's own front end, which finds a query's mistakes without rustc and tells how to call the macro.

use ogo_plan::diagnostic::Diagnostic;
use ogo_plan::plan::ArgumentInfo;
use ogo_plan::span::Span;
use ogo_plan::syntax::ast::ParameterKey;
use ogo_plan::{GraphKind, Options};

/// Starts the name that stands for a parameter which Rust cannot name.
const RENAMED: &str = "renamed_parameter_";

pub struct Call {
    /// The query, with only its parameters renamed.
    pub text: String,
    pub writes: bool,
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    /// As the suite names it.
    pub name: String,
    /// As the call does.
    pub identifier: String,
    pub span: Span,
}

/// To the suites `$0` and `$1` are names like any other. To ogo the first is a mistake, and the second is the store. So
/// such a parameter is renamed, one mention at a time.
pub fn prepare(text: &str) -> Result<Call, Vec<Diagnostic>> {
    let options = Options { graph: GraphKind::Store, ..Options::default() };
    let (mut text, mut renamed) = (text.to_owned(), Vec::new());
    let range = |span: Span| span.start as usize..span.end as usize;
    loop {
        let (mention, original) = match ogo_plan::compile(&text, &options) {
            Ok(plan) => match plan.arguments.iter().find(|argument| !is_identifier(&name(argument))) {
                Some(argument) => (argument.span, name(argument)),
                None => {
                    let parameters = plan.arguments.iter().map(|argument| parameter(argument, &renamed)).collect();
                    return Ok(Call { text, writes: plan.writes(), parameters });
                }
            },
            Err(mistakes) => match mistakes.iter().find(|mistake| text.get(range(mistake.span)) == Some("$0")) {
                Some(mistake) => (mistake.span, "0".to_owned()),
                None => return Err(mistakes),
            },
        };
        text.replace_range(range(mention), &format!("${RENAMED}{}", renamed.len()));
        renamed.push(original);
    }
}

fn parameter(argument: &ArgumentInfo, renamed: &[String]) -> Parameter {
    let identifier = name(argument);
    let original = identifier.strip_prefix(RENAMED).and_then(|number| renamed.get(number.parse::<usize>().ok()?));
    Parameter { name: original.unwrap_or(&identifier).clone(), identifier, span: argument.span }
}

fn name(argument: &ArgumentInfo) -> String {
    match &argument.key {
        ParameterKey::Position(number) => number.to_string(),
        ParameterKey::Name(name) => name.clone(),
    }
}

/// The macro takes keywords too.
fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && name != "_"
}
