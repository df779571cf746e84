package org.gemtrack.jobs.tables;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Key;
import org.gemtrack.fit.Track;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Magnet;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Measurement;
import org.gemtrack.shape.Momentum;
import org.gemtrack.trackfit.TrackTime;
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
    private @Nullable TrackTime time;

    TrackRow(TrackedEvent event, int number, double mipsPerLength) {
        this.event = event;
        this.number = number;
        this.mipsPerLength = mipsPerLength;
        track = event.tracks().get(number);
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

    private TrackTime time() {
        time = time == null ? TrackTime.of(event.measurements(), event.clustersOf(track)) : time;
        return time;
    }

    private @Nullable Measurement dydx() {
        return geometry.slope(1, 0).orElse(null);
    }

    /** Returns one of the shape's own, as a {@link Measurement}. */
    private @Nullable Object parameter(String name) {
        return geometry.parameters().get(name);
    }

    public Key key() {
        return event.readout().key();
    }

    /** Returns the columns that the settings ask for. A track's number is always among them. */
    public static Table<TrackRow> chosen(Layout layout, Settings settings) {
        Table<TrackRow> all = table(layout.dimension(), settings);
        // These are not always there, since a key may have their names.
        if (layout.time() != null) {
            all.real("time", row -> row.time().value())
                    .error("time_error", row -> row.time().error());
        }
        if (!settings.input().strips().sides().isEmpty()
                || settings.trackColumns().contains("ambiguous")) {
            all.flag("ambiguous", row -> row.event.passages().get(row.number).ambiguous());
        }
        List<String> wanted = settings.trackColumns();
        return wanted.isEmpty()
                ? all
                : all.only(Stream.concat(Stream.of("track"), wanted.stream()).toList(), "output.track-columns");
    }

    /** Returns the table for hits of so many axes. */
    public static Table<TrackRow> table(int dimension, Settings settings) {
        double[] normal = settings.layers().unitNormal(dimension);
        var table = new Table<TrackRow>("tracks")
                .whole("track", row -> row.number)
                .onlyIf(settings.vertexFinder() != null, some -> some.whole("particle", TrackRow::particle))
                .text("shape", row -> row.track.shape())
                .whole("n_hits", row -> row.track.size())
                .list("hit_index", Kind.INT, row -> row.track.hits());
        addAxes(table, dimension, "%s", axis -> row -> row.geometry.point(axis));
        addAxes(table, dimension, "%s_error", axis -> row -> row.geometry.pointError(axis));
        addAxes(table, dimension, "d%s", axis -> row -> row.directed ? row.geometry.direction(axis) : Double.NaN);
        addAxes(table, dimension, "start_%s", axis -> row -> row.directed ? row.geometry.start(axis) : Double.NaN);
        addAxes(table, dimension, "end_%s", axis -> row -> row.directed ? row.geometry.end(axis) : Double.NaN);
        return table.measured("theta", row -> row.theta)
                .measured("phi", row -> row.phi)
                .measured("dxdz", row -> row.dxdz)
                .measured("dydz", row -> row.dydz)
                .onlyIf(dimension == 2, some -> some.measured("dydx", TrackRow::dydx))
                .real("path_factor", row -> row.geometry.pathFactor(normal))
                .real("chi2", row -> row.track.ndf() > 0 ? row.track.chi2() : Double.NaN)
                .whole("ndf", row -> row.track.ndf())
                .real("p_value", row -> row.pValue)
                .error("significance", row -> row.track.significance())
                .onlyIf(!settings.onlyLines(), some -> addCurves(some, settings.magnet()))
                .onlyIf(
                        settings.mip().constants() != null,
                        some -> some.real("mips_per_length", row -> row.mipsPerLength));
    }

    /** Adds the columns in which a line has no value. */
    private static void addCurves(Table<TrackRow> table, @Nullable Magnet magnet) {
        PARAMETERS.forEach(name -> table.measured(name, row -> (Measurement) row.parameter(name)));
        table.real("turns", row -> row.parameter("turns") instanceof Measurement turns ? turns.value() : Double.NaN);
        table.whole("sense", row -> row.parameter("sense") instanceof Measurement sense ? (int) sense.value() : null);
        table.measured(
                "pt",
                row -> magnet != null && row.directed && row.parameter("radius") instanceof Measurement radius
                        ? Momentum.transverse(radius, magnet.metresPerUnit(), magnet.tesla())
                        : null);
    }

    /** Adds a column for each axis, whose name goes into a form. There are always some for x, y and z. */
    private static void addAxes(
            Table<TrackRow> table, int dimension, String form, IntFunction<ToDoubleFunction<TrackRow>> value) {
        IntStream.range(0, Math.max(Field.AXES.size(), dimension)).forEach(axis -> {
            String name = form.replace("%s", Field.axis(axis));
            Kind kind = name.endsWith("_error") ? Kind.FLOAT : Kind.DOUBLE;
            table.onlyIf(axis < dimension, some -> some.add(Column.real(name, kind, value.apply(axis))));
        });
    }
}
