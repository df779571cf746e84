package org.gemtrack.jobs.output;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;
import org.jspecify.annotations.Nullable;

/** A column of an event's key. */
public record KeyPart(String name, Kind kind) implements Serializable {
    public String show(@Nullable Object value) {
        return kind == Kind.UNSIGNED && value instanceof Long bits
                ? Long.toUnsignedString(bits)
                : String.valueOf(value);
    }

    /** Returns a key as {@code run=3,event=17}. */
    public static String show(Key key, List<KeyPart> parts) {
        return IntStream.range(0, parts.size())
                .mapToObj(i -> parts.get(i).name + "=" + parts.get(i).show(key.get(i)))
                .collect(Collectors.joining(","));
    }
}
