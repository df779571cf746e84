package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.survey.Strips;
import org.jspecify.annotations.Nullable;

/**
 * The {@code input} settings.
 *
 * @param key the key columns; empty for the usual ones
 * @param columns the name of each column that is to be read
 * @param required the fields without which the input is refused
 * @param tick the unit of time, in ns
 * @param eventGap in ns; NaN if it is to be estimated
 */
public record InputSettings(
        List<String> key,
        Map<Field, String> columns,
        Set<Field> required,
        int maxHits,
        String run,
        @Nullable String mask,
        @Nullable String pedestals,
        Set<SensorId> negativeLayers,
        Offsets offsets,
        @Nullable String selectEvents,
        @Nullable String selectHits,
        Strips strips,
        double tick,
        double eventGap,
        PixelSettings pixels)
        implements Serializable {

    public static final List<String> STRIPS = List.of("input.x-strips", "input.y-strips");
    public static final String GAP = "input.event-gap";

    static InputSettings of(Values values, boolean needsLayers) {
        var columns = new EnumMap<Field, String>(Field.class);
        for (Field field : Field.values()) {
            String name = values.text(field.setting());
            boolean needed = field == Field.X || field == Field.Y || (field == Field.LAYER && needsLayers);
            if (needed && name.equals("none")) {
                throw values.error(field.setting(), "the fit needs this column");
            }
            if (!name.equals("none")) {
                columns.put(field, name.equals("auto") ? field.label() : name);
            }
        }
        Set<Field> required = columns.keySet().stream()
                .filter(field -> !values.isAuto(field.setting())
                        || field == Field.X
                        || field == Field.Y
                        || (field == Field.LAYER && needsLayers))
                .collect(Collectors.toUnmodifiableSet());
        return new InputSettings(
                values.isAuto("input.key") ? List.of() : values.words("input.key"),
                columns,
                required,
                values.whole("input.max-hits", 1),
                values.text("input.run"),
                values.optional("input.mask"),
                values.optional("input.pedestals"),
                values.layers("input.negative-layers"),
                Offsets.of(values),
                values.optional("input.select-events"),
                values.optional("input.select-hits"),
                strips(values),
                tick(values),
                values.isAuto(GAP) ? Double.NaN : values.positive(GAP),
                PixelSettings.of(values));
    }

    static Strips strips(Values values) {
        var sides = new TreeSet<SensorId>();
        for (int axis = 0; axis < STRIPS.size(); axis++) {
            for (SensorId layer :
                    values.isAuto(STRIPS.get(axis)) ? Set.<SensorId>of() : values.layers(STRIPS.get(axis))) {
                if (layer.isSide()) {
                    throw values.error(STRIPS.get(axis), "expected layers by their plain numbers, such as [0, 5]");
                }
                sides.add(new SensorId(layer.number(), axis));
            }
        }
        return new Strips(sides);
    }

    private static double tick(Values values) {
        Double named = GeometrySection.TIMES.get(
                values.text("input.time-unit").toLowerCase(Locale.ROOT).replace('µ', 'u'));
        return named != null
                ? named
                : values.number("input.time-unit", value -> value > 0, "ps, ns, us, ms, s, or a tick's length in ns");
    }

    /** Returns the defaults. */
    public static InputSettings usual() {
        return new SettingsSource().settings().input();
    }

    public InputSettings keyedBy(String column) {
        return new InputSettings(
                List.of(column),
                columns,
                required,
                maxHits,
                "none",
                mask,
                pedestals,
                negativeLayers,
                offsets,
                selectEvents,
                selectHits,
                strips,
                tick,
                eventGap,
                pixels);
    }

    /** Tells whether any setting refers to a column other than the axes. */
    public boolean needsNames() {
        return required.contains(Field.LAYER)
                || offsets.isAligned()
                || Stream.of(mask, pedestals, selectEvents, selectHits).anyMatch(Objects::nonNull);
    }

    /** Returns a name by which to know the header of a text file. */
    public String landmark() {
        return Objects.requireNonNull(columns.get(Field.X));
    }
}
