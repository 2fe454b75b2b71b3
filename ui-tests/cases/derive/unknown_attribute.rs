#[derive(ogo::Queryable)]
struct Server {
    #[ogo(opaqe)]
    socket: std::fs::File,
}

fn ask(server: &Server) {
    ogo::cypher!("MATCH (s:Server) WHERE s.socket IS NULL RETURN count(s)", server);
}

fn main() {}
