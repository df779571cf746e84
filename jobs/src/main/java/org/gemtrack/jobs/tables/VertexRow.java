package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.vertex.Vertex;

/** A row of {@code vertices/}. */
public record VertexRow(Key key, int number, Vertex vertex) {
    public static Table<VertexRow> table(int dimension) {
        var columns = new ArrayList<Column<VertexRow>>();
        columns.add(Column.of("vertex", Kind.INT, VertexRow::number));
        columns.add(Column.of("kind", Kind.STRING, row -> Column.label(row.vertex.kind())));
        for (int index = 0; index < Math.max(3, dimension); index++) {
            int axis = index;
            columns.addAll(Column.measured(
                    Field.axis(axis),
                    row -> axis < dimension ? row.vertex.position().get(axis) : null));
        }
        columns.add(Column.list(
                "tracks",
                Kind.INT,
                row -> row.vertex.tracks().stream().mapToInt(Integer::intValue).toArray()));
        columns.add(Column.real("opening_angle", row -> row.vertex.openingAngle()));
        return new Table<>("vertices", columns);
    }
}
