package org.gemtrack.jobs.input.stored;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.output.KeyPart;
import org.jspecify.annotations.Nullable;

/** A row's key, and some of its other columns by name. */
public record StoredRow(Key key, List<KeyPart> parts, Map<String, @Nullable Object> values) implements Serializable {
    /** Returns a row that has no key. */
    public static StoredRow of(Map<String, @Nullable Object> values) {
        return new StoredRow(new Key(new Object[0]), List.of(), values);
    }

    /** Returns the run that a column names. */
    public Key run(String column) {
        return new Key(new Object[] {get(column)});
    }

    public @Nullable Object get(String column) {
        return values.get(column);
    }

    /** Returns the layer, or its side if the row has one. */
    public SensorId sensor() {
        return SensorId.of((int) count("layer"), (String) get("side"));
    }

    public Pad pad() {
        return new Pad(part("chip"), part("channel"));
    }

    private int part(String column) {
        return get(column) instanceof Number number ? number.intValue() : Pad.NONE;
    }

    /** Returns a number; NaN if it is null. */
    public double number(String column) {
        return get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /** Returns a count; zero if it is null. */
    public long count(String column) {
        return get(column) instanceof Number count ? count.longValue() : 0;
    }

    /** Returns a list; empty if it is null. */
    public List<?> list(String column) {
        return get(column) instanceof List<?> list ? list : List.of();
    }

    public DoubleStream numbers(String column) {
        return list(column).stream()
                .mapToDouble(value -> value instanceof Number number ? number.doubleValue() : Double.NaN);
    }
}
