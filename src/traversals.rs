//! The traversal macros.

pub use ogo_runtime::traversal::{Next, Visit, VisitMut, Visitor};

/// Walks from a root to the targets of a strategy, which names milestones and leaves the way between them to the types.
///
/// It gives a [`ResultSet`](crate::ResultSet) of the targets, each once, in depth-first order. With a third argument,
/// `&mut visitor`, it calls that [`Visitor`] on the way instead, and gives `Some` of what the visitor stopped with.
/// If the root is written `&mut root`, the visitor is given each target to change, through [`VisitMut`].
///
/// ```
/// use ogo::{Next, Queryable, Visit, Visitor, traverse};
///
/// #[derive(Queryable)]
/// struct Book {
///     title: Text,
///     chapters: Vec<Chapter>,
/// }
///
/// #[derive(Queryable)]
/// struct Chapter(Vec<Text>);
///
/// #[derive(Queryable)]
/// struct Text(&'static str);
///
/// let book = Book { title: Text("title"), chapters: vec![Chapter(vec![Text("one"), Text("three")])] };
/// let texts = traverse!("from Book via Chapter to Text", book);
/// assert_eq!(texts.iter().map(|text| text.0).collect::<Vec<_>>(), ["one", "three"]);
///
/// struct FirstLong;
///
/// impl Visitor for FirstLong {
///     type Nodes = (Text,);
///     type Output = &'static str;
/// }
///
/// impl Visit<Text> for FirstLong {
///     fn before(&mut self, text: &Text) -> Next<&'static str> {
///         if text.0.len() > 3 { Next::Stop(text.0) } else { Next::Continue }
///     }
/// }
///
/// assert_eq!(traverse!("from Book bypassing -> *,title,* to Text", book, &mut FirstLong), Some("three"));
/// ```
///
/// # Panics
///
/// If a cell on the way is busy, or a key dangles. [`try_traverse!`](crate::try_traverse) returns the error instead.
#[macro_export]
macro_rules! traverse {
    ($($strategy:ident)::+, $($input:tt)*) => { $($strategy)::+!(traverse $($input)*) };
    ($($input:tt)*) => { $crate::__private::query!($crate traverse $($input)*) };
}

/// As [`traverse!`], but gives a `Result` with an [`Error`](crate::Error) where that would panic.
///
/// ```
/// #[derive(ogo::Queryable)]
/// struct Link(Option<Box<std::cell::RefCell<Link>>>);
///
/// let first = Link(Some(Box::new(Link(None).into())));
/// let _writer = first.0.as_ref().unwrap().borrow_mut();
/// assert!(ogo::try_traverse!("from Link to Link", first).is_err());
/// ```
#[macro_export]
macro_rules! try_traverse {
    ($($strategy:ident)::+, $($input:tt)*) => { $($strategy)::+!(try_traverse $($input)*) };
    ($($input:tt)*) => { $crate::__private::query!($crate try_traverse $($input)*) };
}

/// Names a strategy, for [`traverse!`] to take in place of its text anywhere in the crate.
///
/// Its types are looked up where it is used.
///
/// ```
/// #[derive(ogo::Queryable)]
/// struct Tree(Vec<Tree>);
///
/// ogo::strategy!(CHILDREN = "from Tree bypassing Tree to Tree");
///
/// let tree = Tree(vec![Tree(vec![Tree(vec![])]), Tree(vec![])]);
/// assert_eq!(ogo::traverse!(CHILDREN, tree).len(), 2);
/// assert_eq!(ogo::traverse!(CHILDREN, tree.0[0]).len(), 1);
/// ```
#[macro_export]
macro_rules! strategy {
    ($(#[$attribute:meta])* $name:ident = $text:literal) => {
        $crate::strategy!(@with ($) $(#[$attribute])* $name $text);
    };
    (@with ($dollar:tt) $(#[$attribute:meta])* $name:ident $text:literal) => {
        $(#[$attribute])*
        macro_rules! $name {
            ($dollar mode:ident $dollar($dollar input:tt)*) => {
                $crate::__private::query!($crate $dollar mode $text, $dollar($dollar input)*)
            };
        }
        #[allow(unused_imports)]
        pub(crate) use $name;
    };
}
