package org.gemtrack.jobs.output;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What identifies an event: a Long, a Double, a String or null for each key column. */
public final class Key implements Serializable, Comparable<Key> {
    private static final long serialVersionUID = 1;

    /** A key column. */
    public record Part(String name, Kind kind) implements Serializable {
        public String show(@Nullable Object value) {
            return kind == Kind.UNSIGNED && value instanceof Long bits
                    ? Long.toUnsignedString(bits)
                    : String.valueOf(value);
        }
    }

    private final @Nullable Object[] values;

    public Key(@Nullable Object[] values) {
        this.values = values;
    }

    public int size() {
        return values.length;
    }

    public @Nullable Object get(int index) {
        return values[index];
    }

    public boolean hasNull() {
        for (Object value : values) {
            if (value == null) {
                return true;
            }
        }
        return false;
    }

    /** Returns a well-mixed hash that is the same on every machine. */
    public long hash() {
        long hash = 0;
        for (Object value : values) {
            if (value instanceof Long number) {
                hash = mix(hash + number);
            } else {
                hash = String.valueOf(value).chars().asLongStream().reduce(mix(hash), (sum, c) -> mix(sum + c));
            }
        }
        return hash;
    }

    /** Returns where a hash lies among all, from 0 to 1. */
    public static double share(long hash) {
        return (hash >>> 11) * 0x1p-53;
    }

    /** Returns the last part, which orders the events of a run, or zero if that is no whole number. */
    public long number() {
        return values.length > 0 && values[values.length - 1] instanceof Long number ? number : 0;
    }

    /** The finaliser of SplitMix64. */
    public static long mix(long bits) {
        long z = bits + 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return z ^ (z >>> 31);
    }

    /** Returns the key as {@code run=3,event=17}. */
    public String show(List<Part> parts) {
        var text = new StringJoiner(",");
        for (int i = 0; i < values.length; i++) {
            text.add(parts.get(i).name() + "=" + parts.get(i).show(values[i]));
        }
        return text.toString();
    }

    @Override
    public int compareTo(Key other) {
        for (int i = 0; i < values.length; i++) {
            int order = compare(values[i], other.values[i]);
            if (order != 0) {
                return order;
            }
        }
        return 0;
    }

    private static int compare(@Nullable Object a, @Nullable Object b) {
        if (a == null || b == null) {
            return Boolean.compare(a == null, b == null);
        } else if (a instanceof Long x && b instanceof Long y) {
            return x.compareTo(y);
        } else if (a instanceof Double x && b instanceof Double y) {
            return x.compareTo(y);
        }
        return a.toString().compareTo(b.toString());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key key && Arrays.equals(values, key.values);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(hash());
    }
}
