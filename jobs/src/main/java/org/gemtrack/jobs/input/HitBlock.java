package org.gemtrack.jobs.input;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.gemtrack.jobs.output.Key;
import org.jspecify.annotations.Nullable;

/** Rows of hits, packed for a shuffle. A key is stored only where it changes, and a value in single precision if exact. */
final class HitBlock {
    private static final int NEW_KEY = 1, SELECTED = 2, SINGLE = 4;
    private static final byte NULL = 0, LONG = 1, DOUBLE = 2, STRING = 3;

    private ByteBuffer bytes = ByteBuffer.allocate(1024);
    private @Nullable Key last;

    /** Adds a hit, and returns how many bytes it took. */
    int add(Key key, boolean selected, double[] values) {
        int before = bytes.position();
        boolean single = true, newKey = !key.equals(last);
        for (double value : values) {
            single &= (float) value == value || Double.isNaN(value);
        }
        room(1).put((byte) ((newKey ? NEW_KEY : 0) | (selected ? SELECTED : 0) | (single ? SINGLE : 0)));
        for (int i = 0; newKey && i < key.size(); i++) {
            put(key.get(i));
        }
        last = key;
        room(Double.BYTES * values.length);
        for (double value : values) {
            if (single) {
                bytes.putFloat((float) value);
            } else {
                bytes.putDouble(value);
            }
        }
        return bytes.position() - before;
    }

    private void put(@Nullable Object part) {
        if (part instanceof Long number) {
            room(1 + Long.BYTES).put(LONG).putLong(number);
        } else if (part instanceof Double number) {
            room(1 + Double.BYTES).put(DOUBLE).putDouble(number);
        } else if (part instanceof String text) {
            byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
            room(1 + Integer.BYTES + encoded.length)
                    .put(STRING)
                    .putInt(encoded.length)
                    .put(encoded);
        } else {
            room(1).put(NULL);
        }
    }

    private ByteBuffer room(int needed) {
        if (bytes.remaining() < needed) {
            bytes = ByteBuffer.allocate(2 * bytes.capacity() + needed).put(bytes.flip());
        }
        return bytes;
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    /** Gives each hit of a block to its event. */
    static void unpack(byte[] block, Layout layout, HitGroups groups) {
        var in = ByteBuffer.wrap(block);
        var values = new double[layout.fields().size()];
        HitGroups.Group group = null;
        while (in.hasRemaining()) {
            int flags = in.get();
            if (group == null || (flags & NEW_KEY) != 0) {
                @Nullable Object[] parts = new Object[layout.key().size()];
                Arrays.setAll(parts, unused -> part(in));
                group = groups.of(new Key(parts));
            }
            for (int i = 0; i < values.length; i++) {
                values[i] = (flags & SINGLE) != 0 ? in.getFloat() : in.getDouble();
            }
            group.add((flags & SELECTED) != 0, values);
        }
    }

    private static @Nullable Object part(ByteBuffer in) {
        return switch (in.get()) {
            case LONG -> (Object) in.getLong();
            case DOUBLE -> (Object) in.getDouble();
            case STRING -> {
                var encoded = new byte[in.getInt()];
                in.get(encoded);
                yield new String(encoded, StandardCharsets.UTF_8);
            }
            default -> null;
        };
    }
}
