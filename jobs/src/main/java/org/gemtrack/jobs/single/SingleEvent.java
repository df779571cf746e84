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
import org.gemtrack.detector.Description;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.geometry.Axes;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.InputSources;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.ResolvedInput;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.plan.CutDiagnosis;
import org.gemtrack.jobs.plan.EventProcessor;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.plan.Preparation;
import org.gemtrack.jobs.report.event.EventPlot;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.jobs.tables.TrackRow;
import org.gemtrack.jobs.tables.VertexRow;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.jspecify.annotations.Nullable;

/**
 * One event, fitted as the job would.
 *
 * @param name where it came from
 * @param finder that of the settings, with nothing left to estimate
 */
public record SingleEvent(String name, Settings settings, TrackFinder finder, int dimension, EventRow row) {

    /** Each step of the display colours every hit again. */
    private static final int MOST_STEPS = 25, MOST_STEP_HITS = 300_000;

    /** LayerChange why there is no track takes several more fits. */
    private static final int MOST_HITS_REFITTED = 20_000;

    /** Fits a point file, with the axes chosen or else those that it shows. */
    public static SingleEvent ofPoints(
            Session session, Settings settings, InputStream in, String name, List<String> columns) throws IOException {
        var file = new PointFile(in, name, settings.input());
        if (!columns.isEmpty() || !file.isLikeInput()) {
            if (settings.detector().namesLayers()) {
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
        Hits hits = Preparation.of(settings, layout, session.storage())
                .readout(event)
                .hits();
        Settings complete = settings.seeksField() ? settings.withFieldOf(hits) : settings;
        return of(session, name, Plan.of(complete, layout, session.storage(), () -> List.of(event)), event);
    }

    private static SingleEvent of(Session session, String name, Settings given, Hits hits) {
        Settings settings = given.seeksField() ? given.withFieldOf(hits) : given;
        TrackFinder finder = settings.finder().tunedTo(List.of(hits));
        Description nothing = Description.blank(Axes.of(settings.layers().unitNormal(hits.dimension())));
        Setup setup = Setup.ofPoints(nothing, settings.tracking().with(finder), settings.vertexFinder());
        TrackedEvent event =
                new Tracker(setup, new SearchProgress(session.console(), hits.size())).track(Readout.of(hits));
        return new SingleEvent(
                name,
                settings,
                finder,
                hits.dimension(),
                EventRow.of(
                        RawEvent.of(Key.NONE, hits.size(), new double[Field.values().length][], RawEvent.Files.ONE),
                        event,
                        null));
    }

    private static SingleEvent of(Session session, String name, Plan plan, RawEvent event) {
        EventRow row = new EventProcessor(plan, new SearchProgress(session.console(), event.size())).process(event);
        return new SingleEvent(name, plan.settings(), plan.finder(), plan.dimension(), row);
    }

    /** Fits an event of any input of the job, with the estimates that the job would make from all of it. */
    public static SingleEvent ofInput(Session session, Settings given, InputSources origin, String name, String key) {
        var whole = new Input(session.engine(), origin, given.input());
        whole.deselected();
        ResolvedInput resolved = ResolvedInput.of(whole, given, false);
        Input input = resolved.input();
        Settings settings = resolved.settings();
        List<KeyPart> parts = input.layout().key();
        List<RawEvent> events = input.withKeys(KeyPattern.parse(key, parts), 0).take(2);
        if (events.isEmpty()) {
            throw new UserError(
                    "%s has no event %s%s; its first are %s",
                    name,
                    key,
                    settings.input().selectEvents() == null ? "" : " that passes input.select-events",
                    show(input.firstKeys(3).stream(), parts));
        } else if (events.size() > 1) {
            throw new UserError(
                    "--event %s could be %s; give the whole key, or add to input.key",
                    key, show(events.stream().map(RawEvent::key), parts));
        }
        return of(
                session,
                name + ", " + KeyPart.show(events.get(0).key(), parts),
                Plan.of(settings, input, session.storage()),
                events.get(0));
    }

    private static String show(Stream<Key> keys, List<KeyPart> parts) {
        return keys.map(key -> KeyPart.show(key, parts)).collect(Collectors.joining(" or "));
    }

    /** Says what was estimated and, if there is no track, which rule is in the way. */
    public List<String> remarks() {
        var remarks = new ArrayList<>(settings.remarks(finder, dimension));
        TrackedEvent found = row.tracked();
        if (found != null
                && row.tracks().isEmpty()
                && row.size() <= MOST_HITS_REFITTED
                && !settings.detector().namesLayers()) {
            remarks.addAll(CutDiagnosis.in(
                    settings,
                    finder,
                    dimension,
                    relaxed ->
                            relaxed.finder().find(found.alignedHits()).tracks().isEmpty() ? 0 : 1));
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
        return row.tracks().stream()
                .map(TrackRow.table(dimension, settings)::values)
                .toList();
    }

    List<Map<String, @Nullable Object>> vertices() {
        return row.vertexRows().stream().map(VertexRow.table(dimension)::values).toList();
    }

    /** Returns the event display, as HTML. */
    public String page() {
        TrackedEvent found = row.tracked();
        if (found == null) {
            throw new UserError(
                    "%s has no hits to draw: %s",
                    name, Objects.requireNonNull(row.refusal()).reason());
        }
        Hits hits = found.alignedHits();
        // The steps would be those of a search among pixels, where a detector makes tracks of clusters.
        int steps = settings.detector().namesLayers() ? 0 : Math.min(MOST_STEPS, MOST_STEP_HITS / (hits.size() + 1));
        String title = dimension > 3 ? "The first three of " + dimension + " axes" : "";
        var plot = new EventPlot("event", title, settings.lengthUnit(), hits, found.tracks(), row.vertices());
        return plot.withSteps(finder.steps(hits, steps))
                .page(
                        name,
                        EventText.summary(this) + (steps > 0 ? ". The slider shows how the fit grew." : "."),
                        EventText.tables(this));
    }
}
