package org.gemtrack.jobs.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.stream.StreamSurvey;
import org.gemtrack.survey.Strips;

/** An input, with the settings completed by what it shows of how it must be read: its strips, and how its stream is cut. */
public record ResolvedInput(Input input, Settings settings) {
    private static final String NAME = "the input";

    /** Takes whether the detector is to be learned, which also finds the delays, and needs the larger sample anyway. */
    public static ResolvedInput of(Input input, Settings given, boolean aligning) {
        input.requireOwnNumbers(given.input());
        Settings settings = input.stream()
                .map(stream -> cut(input, stream, given, aligning))
                .orElse(given);
        Layout layout = input.layout();
        boolean open = layout.has(Field.LAYER)
                && layout.dimension() == 3
                && settings.input().pixels().layers().isEmpty()
                && (aligning || !settings.detector().hasExtents());
        return open
                ? withStrips(
                        input,
                        settings,
                        input.sample(aligning ? Sample.Size.ALIGNMENT : Sample.Size.SURVEY)
                                .events())
                : new ResolvedInput(input, settings);
    }

    private static Settings cut(Input input, HitStream stream, Settings given, boolean aligning) {
        Map<Integer, Double> delays = given.detector().delays();
        input.delay(delays);

        StreamSample sample = stream.sample();
        if (sample.isCrammed()) {
            throw new UserError(
                    "the times put dozens of hits into each nanosecond, so they are not in the unit that input.time-unit names; set it to theirs, such as us or s");
        }
        if (sample.clocks().restart()) {
            input.warn(
                    "The clock seems to wrap or restart, since the times fall back to ones that were already seen. Hits from each turn are then mixed. Unwrap the times, or give each turn its own run.");
        } else if (sample.clocks().overlap()) {
            input.warn(
                    "Several files cover the same times in the same layers, and their hits were mixed. If the clock restarts in each file, set input.run = file, or name the run's column there.");
        }
        if (!given.isAuto(InputSettings.GAP) && !aligning) {
            return given;
        }
        var survey = new StreamSurvey(sample.layers(), delays, aligning);
        if (aligning && input.layout().has(Field.LAYER) && survey.delays().size() < 2) {
            throw new UserError(
                    "cannot align: the times of no two layers agree, with any delay up to a millisecond; check input.time-unit, and that the layers share a clock");
        }
        input.delay(survey.delays());
        var found = new HashMap<String, Object>();
        if (given.isAuto(InputSettings.GAP)) {
            stream.cutAt(survey.gap());
            found.put(InputSettings.GAP, survey.gap());
            if (survey.isDense()) {
                input.warn(
                        "The rate leaves no gaps between particles, or the layers have delays or another input.time-unit. The stream was cut at its widest steps, which may split particles.");
            }
        }
        var leftOut = new TreeSet<>(given.detector().leftOut());
        survey.uncorrelated().stream()
                .map(SensorId::of)
                .filter(leftOut::add)
                .forEach(layer -> input.warn("Layer " + layer
                        + " was left out: its times agree with no other layer's, with any delay up to a millisecond."));
        if (!leftOut.isEmpty()) {
            found.put("detector.left-out", DetectorSettings.names(leftOut));
        }
        return given.with(found, NAME);
    }

    private static ResolvedInput withStrips(Input input, Settings given, List<RawEvent> events) {
        Axes axes = Axes.of(given.layers().unitNormal(3));
        Layout layout = input.layout();
        List<Readout> sample = events.stream()
                .limit(4L * Sample.Size.SURVEY.events())
                .map(event -> Readout.of(Hits.of(
                                event.column(Field.X),
                                event.column(Field.Y),
                                layout.has(Field.Z) ? event.column(Field.Z) : new double[event.size()])
                        .withLayers(IntStream.range(0, event.size())
                                .map(hit -> event.index(Field.LAYER, hit, -1))
                                .toArray())))
                .toList();
        var sides = new TreeSet<>(given.input().strips().sides());
        Strips.of(sample, axes).sides().stream()
                .filter(side -> given.isAuto(InputSettings.STRIPS.get(side.axis())))
                .forEach(sides::add);
        // Settings may turn strips, so that they measure another direction than the input says.
        OptionalInt only = sides.isEmpty() || given.detector().turnsLayers()
                ? OptionalInt.empty()
                : new Strips(sides).onlyAxis(sample, axes);
        if (only.isPresent()) {
            return inOneView(input, given, Field.AXES.get(axes.across(only.getAsInt())), Field.AXES.get(axes.w()));
        }
        Map<String, List<Integer>> lists = IntStream.range(0, 2)
                .boxed()
                .collect(Collectors.toMap(
                        InputSettings.STRIPS::get,
                        axis -> sides.stream()
                                .filter(side -> side.axis() == axis)
                                .map(SensorId::number)
                                .toList()));
        return new ResolvedInput(input, sides.isEmpty() ? given : given.with(lists, NAME));
    }

    private static ResolvedInput inOneView(Input input, Settings given, Field measured, Field depth) {
        Function<Field, String> column =
                field -> String.valueOf(given.input().columns().get(field));
        if (!given.input().offsets().equals(InputSettings.usual().offsets())) {
            throw new UserError(
                    "the layers measure only %s; to fit that view with input.scale or input.offsets, set input.columns to x = %s, y = %1$s and z = none",
                    measured.label(), depth.label());
        }
        Settings flat = given.with(
                Map.of(
                        Field.X.setting(),
                        column.apply(depth),
                        Field.Y.setting(),
                        column.apply(measured),
                        Field.Z.setting(),
                        "none",
                        InputSettings.STRIPS.get(0),
                        List.of(),
                        InputSettings.STRIPS.get(1),
                        List.of(),
                        "layers.normal",
                        "auto"),
                NAME);
        ResolvedInput view = new ResolvedInput(input.with(flat.input()), flat);
        input.stream().ifPresent(stream -> view.input.delay(stream.delays()));
        input.warnings().stream()
                .filter(warning -> !view.input.warnings().contains(warning))
                .forEach(view.input::warn);
        view.input.warn("The layers measure only " + measured.label()
                + ", so tracks are fitted in that view. In the tables, x is the depth " + depth.label()
                + ", and y is the measured " + measured.label() + ".");
        return view;
    }
}
