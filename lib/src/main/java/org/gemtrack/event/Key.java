package org.gemtrack.event;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What identifies an event or a run: a Long, a Double, a String or null for each key column. */
public final class Key implements Serializable, Comparable<Key> {

    /** The key of an event that needs none, and the run of an input that has no runs. */
    public static final Key NONE = new Key(new Object[] {null});

    private final @Nullable Object[] values;
    private final long hash;

    public Key(@Nullable Object[] values) {
        this.values = values;
        hash = hash(values, values.length);
    }

    public static Key of(Object... values) {
        return new Key(values);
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
        return hash;
    }

    /** Returns the hash that this key would have with another {@link #number()}; its own, if it has none. */
    public long hashWith(long number) {
        return values.length > 0 && values[values.length - 1] instanceof Long
                ? mix(hash(values, values.length - 1) + number)
                : hash;
    }

    private static long hash(@Nullable Object[] values, int parts) {
        long hash = 0;
        for (int part = 0; part < parts; part++) {
            Object value = values[part];
            if (value instanceof Long number) {
                hash = mix(hash + number);
            } else {
                String text = String.valueOf(value);
                hash = mix(hash);
                for (int k = 0; k < text.length(); k++) {
                    hash = mix(hash + text.charAt(k));
                }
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
