struct Socket;

#[derive(ogo::Queryable)]
struct Server<'a, T> {
    sockets: Vec<(T, &'a Socket)>,
}

fn main() {}
