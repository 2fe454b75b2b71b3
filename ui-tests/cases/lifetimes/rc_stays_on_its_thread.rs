#[derive(ogo::Queryable)]
struct Item(std::rc::Rc<u8>);

fn main() {
    ogo::track(&std::sync::Arc::new(Item(1.into())));
}
