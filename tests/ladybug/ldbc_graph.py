"""Loads LDBC's graph into LadybugDB, where a node has one label: its table."""

import collections
import json
import tempfile
from pathlib import Path

TYPES = {"LONG": "INT64", "INT": "INT64", "STRING": "STRING", "STRING[]": "STRING[]"}


class Loader:
    def __init__(self, connection, folder):
        self.connection, self.folder = connection, folder
        self.manifest = json.loads((folder / "manifest.json").read_text())
        # The tables that hold the nodes with each label.
        self.tables = collections.defaultdict(set)
        self.table_of_node = {}

    def load(self):
        for entry in self.manifest["nodes"]:
            self.nodes(entry)
        by_type = collections.defaultdict(list)
        for entry in self.manifest["relationships"]:
            by_type[entry["type"]].append(self.read(entry))
        for name, files in by_type.items():
            self.relationships(name, files)
        return {label: sorted(tables) for label, tables in self.tables.items()}

    def read(self, entry):
        """The name and type of each column, and the rows."""
        lines = (self.folder / entry["file"]).read_text(encoding="utf-8").rstrip("\n").split("\n")
        header, *rows = (line.split(self.manifest["delimiter"]) for line in lines)
        return [tuple(column.split(":")) for column in header], rows

    def nodes(self, entry):
        header, rows = self.read(entry)
        space = header[0][1].removeprefix("ID")
        kept = [(at, name, TYPES.get(kind, "INT64")) for at, (name, kind) in enumerate(header) if name]
        label_column = next((at for at, (_, kind) in enumerate(header) if kind == "LABEL"), None)
        groups = collections.defaultdict(list)
        for row in rows:
            table = entry["labels"][0] if label_column is None else row[label_column]
            self.table_of_node[space, row[0]] = table
            groups[table].append([self.cell(row[at], kind) for at, _, kind in kept])
        for table, cells in groups.items():
            for label in [table, *entry["labels"]]:
                self.tables[label].add(table)
            columns = ", ".join(f"{name} {kind}" for _, name, kind in kept)
            self.connection.execute(f"CREATE NODE TABLE {table}({columns}, PRIMARY KEY (id))")
            self.copy(table, cells)

    def relationships(self, name, files):
        groups = collections.defaultdict(list)
        for header, rows in files:
            spaces = [kind[kind.index("(") :] for _, kind in header[:2]]
            for row in rows:
                groups[tuple(self.table_of_node[end] for end in zip(spaces, row))].append(row)
        ends = [f"FROM {start} TO {end}" for start, end in groups]
        columns = [f"{column} {TYPES[kind]}" for column, kind in files[0][0][2:]]
        self.connection.execute(f"CREATE REL TABLE {name}({', '.join(ends + columns)})")
        for (start, end), rows in groups.items():
            self.copy(name, rows, f", from='{start}', to='{end}'")

    def cell(self, text, kind):
        return f"[{text.replace(self.manifest['array_delimiter'], ',')}]" if text and kind.endswith("[]") else text

    def copy(self, table, rows, options=""):
        def quoted(text):
            return '"' + text.replace('"', '""') + '"' if text else ""

        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "rows.csv")
            file.write_text("".join(",".join(map(quoted, row)) + "\n" for row in rows), encoding="utf-8")
            self.connection.execute(f"COPY {table} FROM '{file}' (header=false, auto_detect=false{options})")
