//! The Cypher front end and planner of ogo.
