package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.gemtrack.event.Key;
import org.gemtrack.fit.Track;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Magnet;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Measurement;
import org.gemtrack.shape.Momentum;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/** A row of {@code tracks/}. */
public final class TrackRow {

    private static final List<String> PARAMETERS = List.of(
            "center_x center_y center_z radius pitch sigma_major sigma_middle sigma_minor eccentricity".split(" "));

    public final Track track;
    public final @Nullable Measurement theta, phi;

    /** NaN without degrees of freedom. */
    public final double pValue;

    private final TrackedEvent event;
    private final int number;
    private final boolean directed;
    private final Geometry geometry;
    private final double mipsPerLength;
    private final @Nullable Measurement dxdz, dydz;

    TrackRow(TrackedEvent event, int number, double mipsPerLength) {
        this.event = event;
        this.number = number;
        this.mipsPerLength = mipsPerLength;
        track = event.result().tracks().get(number);
        geometry = track.geometry();
        directed = geometry.hasDirection();
        pValue = track.pValue().orElse(Double.NaN);
        theta = geometry.theta().orElse(null);
        phi = geometry.phi().orElse(null);
        dxdz = geometry.slope(0, 2).orElse(null);
        dydz = geometry.slope(1, 2).orElse(null);
    }

    private @Nullable Integer particle() {
        Vertices vertices = event.vertices();
        return vertices == null ? null : vertices.particles().get(number);
    }

    private Optional<Measurement> parameter(String name) {
        return Optional.ofNullable(geometry.parameters().get(name));
    }

    public Key key() {
        return event.readout().key();
    }

    /** Returns the columns that the settings ask for. A track's number is always among them. */
    public static Table<TrackRow> chosen(int dimension, Settings settings) {
        Table<TrackRow> all = table(dimension, settings);
        List<String> wanted = settings.trackColumns();
        return wanted.isEmpty()
                ? all
                : all.only(Stream.concat(Stream.of("track"), wanted.stream()).toList(), "output.track-columns");
    }

    /** Returns the table for hits of so many axes.  */
    public static Table<TrackRow> table(int dimension, Settings settings) {

        double[] normal = settings.layers().unitNormal(dimension);
        var columns = new ArrayList<Column<TrackRow>>();
        columns.add(Column.of("track", Kind.INT, row -> row.number));
        columns.add(Column.of("particle", Kind.INT, TrackRow::particle).onlyIf(settings.vertexFinder() != null));
        columns.add(Column.of("shape", Kind.STRING, row -> row.track.shape()));
        columns.add(Column.of("n_hits", Kind.INT, row -> row.track.size()));
        columns.add(Column.list("hit_index", Kind.INT, row -> row.track.hits()));
        addAxes(columns, dimension, (axis, name) -> Column.real(name, row -> row.geometry.point(axis)));
        addAxes(
                columns,
                dimension,
                (axis, name) -> Column.error(name + "_error", row -> row.geometry.pointError(axis)));
        addAxes(
                columns,
                dimension,
                (axis, name) ->
                        Column.real("d" + name, row -> row.directed ? row.geometry.direction(axis) : Double.NaN));
        addAxes(
                columns,
                dimension,
                (axis, name) ->
                        Column.real("start_" + name, row -> row.directed ? row.geometry.start(axis) : Double.NaN));
        addAxes(
                columns,
                dimension,
                (axis, name) -> Column.real("end_" + name, row -> row.directed ? row.geometry.end(axis) : Double.NaN));
        columns.addAll(Column.measured("theta", row -> row.theta));
        columns.addAll(Column.measured("phi", row -> row.phi));
        columns.addAll(Column.measured("dxdz", row -> row.dxdz));
        columns.addAll(Column.measured("dydz", row -> row.dydz));
        Column.<TrackRow>measured("dydx", row -> row.geometry.slope(1, 0).orElse(null))
                .forEach(column -> columns.add(column.onlyIf(dimension == 2)));
        columns.add(Column.real("path_factor", row -> row.geometry.pathFactor(normal)));
        columns.add(Column.real("chi2", row -> row.track.ndf() > 0 ? row.track.chi2() : Double.NaN));
        columns.add(Column.of("ndf", Kind.INT, row -> row.track.ndf()));
        columns.add(Column.real("p_value", row -> row.pValue));
        columns.add(Column.error("significance", row -> row.track.significance()));
        ofOtherShapes(settings.magnet()).forEach(column -> columns.add(column.onlyIf(!settings.onlyLines())));
        columns.add(Column.<TrackRow>real("mips_per_length", row -> row.mipsPerLength)
                .onlyIf(settings.mip().constants() != null));
        return new Table<>("tracks", columns);
    }

    /** Returns the columns in which a line has no value. */
    private static List<Column<TrackRow>> ofOtherShapes(@Nullable Magnet magnet) {
        var columns = new ArrayList<Column<TrackRow>>();
        for (String parameter : PARAMETERS) {
            columns.addAll(
                    Column.measured(parameter, row -> row.geometry.parameters().get(parameter)));
        }
        columns.add(Column.real(
                "turns", row -> row.parameter("turns").map(Measurement::value).orElse(Double.NaN)));
        columns.add(Column.of(
                "sense",
                Kind.INT,
                row -> row.parameter("sense").map(sense -> (int) sense.value()).orElse(null)));
        columns.addAll(Column.measured(
                "pt",
                row -> magnet == null || !row.geometry.hasDirection()
                        ? null
                        : row.parameter("radius")
                                .map(radius -> Momentum.transverse(radius, magnet.metresPerUnit(), magnet.tesla()))
                                .orElse(null)));
        return columns;
    }

    /** Adds a column for each axis, given the axis and its name. There are always some for x, y and z. */
    private static void addAxes(
            List<Column<TrackRow>> columns, int dimension, BiFunction<Integer, String, Column<TrackRow>> column) {
        for (int axis = 0; axis < Math.max(Field.AXES.size(), dimension); axis++) {
            columns.add(column.apply(axis, Field.axis(axis)).onlyIf(axis < dimension));
        }
    }
}
