package org.gemtrack.jobs.single;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.Origin;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.reconstruct.EventRow;
import org.gemtrack.jobs.reconstruct.Findings;
import org.gemtrack.jobs.reconstruct.Fitter;
import org.gemtrack.jobs.reconstruct.Obstacles;
import org.gemtrack.jobs.reconstruct.Plan;
import org.gemtrack.jobs.reconstruct.Preparation;
import org.gemtrack.jobs.reconstruct.TrackRow;
import org.gemtrack.jobs.reconstruct.VertexRow;
import org.gemtrack.jobs.report.EventPlot;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * One event, fitted as the job would.
 *
 * @param name where it came from
 * @param finder that of the settings, with nothing left to estimate
 */
public record SingleEvent(String name, Settings settings, TrackFinder finder, int dimension, EventRow row) {
    private static final Key NO_KEY = new Key(new Object[0]);

    /** Each step of the display colours every hit again. */
    private static final int MOST_STEPS = 25, MOST_STEP_HITS = 300_000;

    /** Finding why there is no track takes several more fits. */
    private static final int MOST_HITS_REFITTED = 20_000;

    /** Fits a point file, with the axes chosen or else those that it shows. */
    public static SingleEvent ofPoints(
            Session session, Settings settings, InputStream in, String name, List<String> columns) throws IOException {
        var file = new PointFile(in, name, settings.input());
        if (!columns.isEmpty() || !file.isLikeInput()) {
            if (settings.detector().isDescribed()) {
                throw new UserError(
                        "the detector settings need a file with a header that names x, y and layer, but %s has none",
                        name);
            }
            double[][] axes = file.axes(columns);
            settings.requireDimension(axes.length);
            Arrays.setAll(axes, axis -> settings.input().offsets().moved(axis, axes[axis], null));
            return of(session, name, settings, Hits.of(axes));
        }
        Layout layout = file.layout();
        int dimension = layout.dimension();
        settings.requireDimension(dimension);
        RawEvent event = file.event(layout, session);
        if (event.refusal() != null) {
            throw new UserError("%s cannot be fitted: %s", name, event.refusal().reason());
        }
        if (settings.detector().isDescribed()) {
            Plan plan = Plan.of(settings, layout, session.storage(), () -> List.of(event));
            return new SingleEvent(
                    name,
                    settings,
                    plan.finder(),
                    dimension,
                    new Fitter(plan).fit(event, false).row());
        }
        return of(
                session,
                name,
                settings,
                Preparation.of(settings.input(), layout, session.storage()).hits(event));
    }

    private static SingleEvent of(Session session, String name, Settings given, Hits hits) {
        Settings settings = given.seeksField() ? given.withFieldOf(hits) : given;
        TrackFinder finder = settings.finder().tunedTo(List.of(hits));
        Findings findings = Findings.of(
                hits,
                finder.workspace()
                        .reportingTo(new Ticker(session.console(), hits.size()))
                        .find(hits),
                settings.vertexFinder());
        return new SingleEvent(
                name, settings, finder, hits.dimension(), new EventRow(NO_KEY, hits.size(), null, findings));
    }

    /** Fits an event of any input of the job, with the estimates that the job would make from all of it. */
    public static SingleEvent ofInput(Session session, Settings settings, Origin origin, String name, String key) {
        var input = new Input(session.engine(), origin, settings.input());
        input.deselected();
        List<Key.Part> parts = input.layout().key();
        List<RawEvent> events = input.withKeys(KeyPattern.parse(key, parts), 0).take(2);
        if (events.isEmpty()) {
            throw new UserError(
                    "%s has no event %s%s; its first are %s",
                    name,
                    key,
                    settings.input().selectEvents() == null ? "" : " that passes input.select-events",
                    show(input.firstKeys().stream().limit(3), parts));
        } else if (events.size() > 1) {
            throw new UserError(
                    "--event %s could be %s; give the whole key, or add to input.key",
                    key, show(events.stream().map(RawEvent::key), parts));
        }
        Plan plan = Plan.of(settings, input.layout(), session.storage(), input::sample);
        EventRow row = new Fitter(
                        plan, new Ticker(session.console(), events.get(0).size()))
                .fit(events.get(0), false)
                .row();
        return new SingleEvent(
                name + ", " + row.key().show(parts),
                settings,
                plan.finder(),
                input.layout().dimension(),
                row);
    }

    private static String show(Stream<Key> keys, List<Key.Part> parts) {
        return keys.map(key -> key.show(parts)).collect(Collectors.joining(" or "));
    }

    /** Says what was estimated and, if there is no track, which rule is in the way. */
    public List<String> remarks() {
        var remarks = new ArrayList<>(settings.remarks(finder, dimension));
        Findings found = row.findings();
        if (found != null
                && row.tracks().isEmpty()
                && found.hits().size() <= MOST_HITS_REFITTED
                && !settings.detector().isDescribed()) {
            remarks.addAll(Obstacles.in(
                    settings,
                    finder,
                    dimension,
                    relaxed -> relaxed.finder().find(found.hits()).tracks().isEmpty() ? 0 : 1));
        }
        return remarks;
    }

    /** Returns the event's row, with those of its tracks and vertices, by the columns of the job's tables. */
    public Map<String, @Nullable Object> values() {
        Map<String, @Nullable Object> values = EventRow.TABLE.values(row);
        values.put("resolution", finder.resolutions(dimension));
        values.put("min_hits", finder.fewestHits());
        values.put("tracks", tracks());
        values.put("vertices", vertices());
        return values;
    }

    List<Map<String, @Nullable Object>> tracks() {
        return row.trackRows(settings.layers().unitNormal(dimension)).stream()
                .map(TrackRow.table(dimension, settings.magnet())::values)
                .toList();
    }

    List<Map<String, @Nullable Object>> vertices() {
        return row.vertexRows().stream().map(VertexRow.table(dimension)::values).toList();
    }

    /** Returns the event display, as HTML. */
    public String page() {
        Findings found = row.findings();
        if (found == null) {
            throw new UserError(
                    "%s has no hits to draw: %s",
                    name, Objects.requireNonNull(row.refusal()).reason());
        }
        Hits hits = found.hits();
        // The steps would be those of a search among pixels, where a detector makes tracks of clusters.
        int steps = settings.detector().isDescribed() ? 0 : Math.min(MOST_STEPS, MOST_STEP_HITS / (hits.size() + 1));
        var plot = new EventPlot(
                "event",
                dimension > 3 ? "The first three of " + dimension + " axes" : "",
                settings.lengthUnit(),
                hits,
                row.tracks(),
                row.vertices().map(Vertices::all).orElse(List.of()));
        return plot.withSteps(finder.steps(hits, steps))
                .page(
                        name,
                        EventText.summary(this) + (steps > 0 ? ". The slider shows how the fit grew." : "."),
                        EventText.tables(this));
    }
}
