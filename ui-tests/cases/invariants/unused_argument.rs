fn main() {
    let why = "a message is a literal";
    ogo::debug_assert_holds!("RETURN $1 > 0", 1, why);
}
