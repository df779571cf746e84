package org.gemtrack.jobs.tables;

import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.vertex.Vertex;

/** A row of {@code vertices/}. */
public record VertexRow(Key key, int number, Vertex vertex) {
    public static Table<VertexRow> table(int dimension) {
        var table = new Table<VertexRow>("vertices");
        table.whole("vertex", VertexRow::number);
        table.text("kind", row -> Column.label(row.vertex.kind()));
        for (int index = 0; index < Math.max(3, dimension); index++) {
            int axis = index;
            table.measured(
                    Field.axis(axis),
                    row -> axis < dimension ? row.vertex.position().get(axis) : null);
        }
        table.list(
                "tracks",
                Kind.INT,
                row -> row.vertex.tracks().stream().mapToInt(Integer::intValue).toArray());
        table.real("opening_angle", row -> row.vertex.openingAngle());
        return table;
    }
}
