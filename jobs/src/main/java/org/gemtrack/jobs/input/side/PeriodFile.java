package org.gemtrack.jobs.input.side;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Period;
import org.gemtrack.detector.Placement;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** The text file of periods, with a row for each. It has only what differs from the settings of its layer. */
public record PeriodFile(Description description, Layout layout) {
    private static final List<String> RANGE = List.of("layer", "first_run", "first_event", "last_run", "last_event");
    private static final List<String> STATES =
            Stream.of(LayerState.Status.values()).map(Column::label).toList();
    private static final String STATE = "state", OFFSET = "event_offset", ERROR = "first_event_error";
    private static final String HEAD = """
   # An empty event is the start or the end of its run, and any other empty value is as in detector.conf.
   # The state is on, off or out_of_step. Angles are in degrees. A hot set is listed in the file of hot channels.
   """;

    /** A number of a layer's state, and where it lies among those of {@link #numbers}. */
    private record Cell(String name, int index, double unit) {}

    private static final int MIRRORED = Placement.PARAMETERS, TURNS = MIRRORED + 1, RESOLUTION = TURNS + 1;

    private List<Cell> cells() {
        Axes axes = description.axes();
        double degrees = Math.toRadians(1);
        var cells = new ArrayList<Cell>();

        for (int axis = 0; axis < axes.across(); axis++) {
            cells.add(new Cell("shift_" + Field.axis(axes.across(axis)), Placement.SHIFT_U + axis, 1));
        }
        cells.add(new Cell("rise", Placement.RISE, 1));
        if (axes.across() == 1) {
            cells.add(new Cell("tilt", Placement.TILT_V, degrees));
        } else {
            cells.addAll(List.of(
                    new Cell("turn", Placement.TURN, degrees),
                    new Cell("tilt_" + Field.axis(axes.u()), Placement.TILT_U, degrees),
                    new Cell("tilt_" + Field.axis(axes.v()), Placement.TILT_V, degrees),
                    new Cell("quarter_turns", TURNS, 1)));
        }
        cells.add(new Cell("mirrored", MIRRORED, 1));
        for (int axis = 0; axis < axes.across(); axis++) {
            cells.add(new Cell("resolution_" + Field.axis(axes.across(axis)), RESOLUTION + axis, 1));
        }
        return cells;
    }

    private double[] numbers(SensorId layer, Placement at, @Nullable Vector2 own) {
        Vector2 resolution = Objects.requireNonNullElse(
                own,
                Objects.requireNonNullElse(description.given(layer).resolution(), new Vector2(Double.NaN, Double.NaN)));
        return DoubleStream.concat(
                        Arrays.stream(at.parameters()),
                        DoubleStream.of(
                                at.mounting().mirrored() ? 1 : 0,
                                at.mounting().quarterTurns(),
                                resolution.u(),
                                resolution.v()))
                .toArray();
    }

    private double[] usual(SensorId layer) {
        return numbers(layer, description.given(layer).placement().orNominal(), null);
    }

    /** Returns the first period of each set of hot channels. */
    public static List<Period> hotSets(List<Period> periods) {
        var firsts = new LinkedHashMap<List<Object>, Period>();
        periods.stream()
                .filter(period -> !period.state().hot().isEmpty())
                .forEach(period -> firsts.putIfAbsent(hotSet(period), period));
        return List.copyOf(firsts.values());
    }

    private static List<Object> hotSet(Period period) {
        return List.of(period.layer(), period.state().hot());
    }

    public String text(List<Period> periods) {
        List<List<Object>> sets =
                hotSets(periods).stream().map(PeriodFile::hotSet).toList();
        List<Cell> cells = cells();
        var text = new StringBuilder(HEAD
                + Stream.of(
                                RANGE,
                                List.of(ERROR, STATE, OFFSET, HotChannelFile.SET),
                                cells.stream().map(Cell::name).toList())
                        .flatMap(List::stream)
                        .collect(Collectors.joining(",")));
        for (Period period : periods) {
            LayerState state = period.state();
            double[] own = numbers(period.layer(), state.placement(), state.resolution()),
                    usual = usual(period.layer());
            text.append("\n" + period.layer() + "," + text(period.first()) + "," + text(period.last()) + ","
                    + (Double.isNaN(period.firstError()) ? "" : Prose.number(period.firstError(), 9)));
            text.append("," + Column.label(state.status()) + "," + unlessZero(state.offset()) + ","
                    + unlessZero(sets.indexOf(hotSet(period)) + 1));
            cells.forEach(cell -> text.append(","
                    + (Double.compare(own[cell.index], usual[cell.index]) == 0
                            ? ""
                            : Prose.exact(own[cell.index] / cell.unit))));
        }
        return text + "\n";
    }

    private String text(Moment moment) {
        return SideTable.cell(moment.run().get(0), layout.runKind()) + "," + (moment.isEdge() ? "" : moment.event());
    }

    private static String unlessZero(int number) {
        return number == 0 ? "" : String.valueOf(number);
    }

    /** Takes the sets of hot channels, or null if none are to be masked. */
    public List<Period> read(Storage storage, String file, @Nullable Map<HotChannelFile.HotSet, List<Channel>> hot) {
        var lines = new LinkedHashMap<Period, Long>();
        var layers = new TreeMap<SensorId, TreeMap<Moment, Period>>();
        SideTable.read(storage, file, RANGE, "", row -> {
            row.allowOnly(Stream.concat(
                            Stream.concat(RANGE.stream(), Stream.of(ERROR, STATE, OFFSET, HotChannelFile.SET)),
                            cells().stream().map(Cell::name))
                    .toList());
            var period = new Period(
                    row.sensor(),
                    moment(row, "first", Long.MIN_VALUE),
                    moment(row, "last", Long.MAX_VALUE),
                    row.has(ERROR) ? row.number(ERROR) : Double.NaN,
                    state(row, hot));
            if (period.first().isAfter(period.last())) {
                throw row.error("the period ends before it begins");
            }
            TreeMap<Moment, Period> own = layers.computeIfAbsent(period.layer(), unused -> new TreeMap<>());
            Map.Entry<Moment, Period> near = own.floorEntry(period.last());
            if (near != null && near.getValue().overlaps(period.first(), period.last())) {
                throw row.error("this period of layer " + period.layer() + " overlaps the one in line "
                        + lines.get(near.getValue()) + "; end one before the other begins");
            }
            own.put(period.first(), period);
            lines.put(period, row.line());
        });
        return layers.values().stream().flatMap(own -> own.values().stream()).toList();
    }

    private Moment moment(SideTable row, String end, long edge) {
        var run = new Key(new Object[] {row.keyPart(end + "_run", layout.runKind())});
        if (run.hasNull() != (layout.runIndex() < 0)) {
            throw row.error(
                    run.hasNull()
                            ? end + "_run is empty, but the input has runs"
                            : "the period names a run, but the input has none");
        }
        Object event = row.keyPart(end + "_event", Kind.LONG);
        if (event != null && !layout.isOrdered()) {
            throw row.error(end + "_event", "names an event, but the input's key is not a run and a whole number");
        }
        return new Moment(run, event == null ? edge : (Long) event);
    }

    private LayerState state(SideTable row, @Nullable Map<HotChannelFile.HotSet, List<Channel>> sets) {
        SensorId layer = row.sensor();
        if (!description.layers().containsKey(layer)) {
            throw row.error("layer", "is not described under detector.layers");
        }
        double[] usual = usual(layer), own = usual.clone();
        cells().stream()
                .filter(cell -> row.has(cell.name))
                .forEach(cell -> own[cell.index] =
                        (cell.index == MIRRORED || cell.index == TURNS ? row.whole(cell.name) : row.number(cell.name))
                                * cell.unit);
        if (own[RESOLUTION] <= 0
                || own[RESOLUTION + 1] < 0
                || Math.max(Math.abs(own[Placement.TILT_U]), Math.abs(own[Placement.TILT_V])) >= Math.toRadians(89)) {
            throw row.error("a resolution must be positive, and a tilt under 89 degrees");
        }
        Placement moved = description.given(layer).placement().orNominal().with(own);
        List<Channel> hot = sets == null || !row.has(HotChannelFile.SET)
                ? List.of()
                : sets.get(new HotChannelFile.HotSet(layer, row.whole(HotChannelFile.SET)));
        if (hot == null) {
            throw row.error(HotChannelFile.SET, "is no set of this layer in the file of hot channels");
        }
        LayerState.Status status = row.hasText(STATE)
                ? List.of(LayerState.Status.values()).get(row.choice(STATE, STATES))
                : LayerState.Status.ON;
        if (status != LayerState.Status.OUT_OF_STEP && row.has(OFFSET) && row.whole(OFFSET) != 0) {
            throw row.error(OFFSET, "is for a layer whose state is out_of_step");
        }
        return new LayerState(
                new Placement(
                        moved.pivot(),
                        new Mounting(own[MIRRORED] != 0, (int) own[TURNS]),
                        moved.turn(),
                        moved.tilt(),
                        moved.shift(),
                        moved.rise()),
                LayerState.at(moved).errors(),
                Arrays.equals(own, RESOLUTION, own.length, usual, RESOLUTION, own.length)
                        ? null
                        : description.axes().resolution(new Vector2(own[RESOLUTION], own[RESOLUTION + 1])),
                Set.copyOf(hot),
                status,
                status == LayerState.Status.OUT_OF_STEP && row.has(OFFSET) ? row.whole(OFFSET) : 0);
    }
}
