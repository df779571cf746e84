package org.gemtrack.jobs.input;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.output.Key;

/** Gathers rows of hits into events, in memory. Hits beyond an event's limit are counted and not kept. */
final class HitGroups {
    private final Layout layout;
    private final int maxHits;
    private final Map<Key, Group> groups = new HashMap<>();

    HitGroups(Layout layout, int maxHits) {
        this.layout = layout;
        this.maxHits = maxHits;
    }

    Group of(Key key) {
        return groups.computeIfAbsent(key, Group::new);
    }

    /** Returns the events in order of their keys. */
    Iterator<RawEvent> events() {
        var sorted = new ArrayDeque<>(groups.values().stream()
                .sorted(Comparator.comparing(group -> group.key))
                .toList());
        groups.clear();
        return Stream.generate(sorted::remove)
                .limit(sorted.size())
                .map(Group::event)
                .iterator();
    }

    /** The hits of one event so far. */
    final class Group {
        private final Key key;

        /** Hit after hit. */
        private double[] values = {};

        private long size;
        private boolean selected;

        private Group(Key key) {
            this.key = key;
        }

        void add(boolean rowSelected, double[] hit) {
            if (size > 0 && rowSelected != selected) {
                throw new UserError(
                        "input.select-events holds for only some rows of the event %s; to choose hits, use input.select-hits",
                        key.show(layout.key()));
            }
            selected = rowSelected;
            if (selected && size < maxHits) {
                int at = (int) size * hit.length;
                values = at < values.length ? values : Arrays.copyOf(values, Math.max(4 * hit.length, 2 * at));
                System.arraycopy(hit, 0, values, at, hit.length);
            }
            size++;
        }

        @SuppressWarnings("EnumOrdinal")
        private RawEvent event() {
            if (!selected) {
                return RawEvent.deselected(key, size);
            } else if (IntStream.range(0, key.size()).anyMatch(part -> key.get(part) == null)) {
                return RawEvent.invalid(key, size, "the key is null, so these hits may be of several events", size);
            } else if (size > maxHits) {
                return RawEvent.tooLarge(key, size, maxHits, size);
            }
            var columns = new double[Field.values().length][];
            int offset = 0, stride = layout.fields().size();
            for (Field field : layout.fields()) {
                var column = new double[(int) size];
                for (int hit = 0; hit < column.length; hit++) {
                    column[hit] = values[hit * stride + offset];
                }
                columns[field.ordinal()] = column;
                offset++;
            }
            return RawEvent.of(key, (int) size, columns, size);
        }
    }
}
