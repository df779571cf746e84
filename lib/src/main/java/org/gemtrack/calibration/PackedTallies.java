package org.gemtrack.calibration;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.event.Pad;

/** One run's tallies of a layer's channels, as a list of numbers. Those of a thousand runs would not fit in memory as objects. */
final class PackedTallies implements Serializable {
    private static final int SEVEN_BITS = 0x7f, MORE = 0x80;

    private byte[] bytes = {};
    private int size;

    /** The size beyond which the tallies of one channel are merged, as those of runs whose events are mixed must be. */
    private int room = 1 << 18;

    void add(Map<Pad, Tally> tallies) {
        tallies.forEach((pad, tally) -> {
            write(pad.chip());
            write(pad.channel());
            tally.write(this::write);
        });
        if (size > room) {
            Map<Pad, Tally> all = unpacked();
            size = 0;
            room = Integer.MAX_VALUE;
            add(all);
            room = Math.max(1 << 18, 4 * size);
        }
    }

    /** Small numbers of either sign take one byte. */
    private void write(long number) {
        bytes = size + 10 > bytes.length ? Arrays.copyOf(bytes, 64 + size + size / 2) : bytes;
        long rest = (number << 1) ^ (number >> 63);
        for (; (rest & ~SEVEN_BITS) != 0; rest >>>= 7) {
            bytes[size++] = (byte) (rest | MORE);
        }
        bytes[size++] = (byte) rest;
    }

    PackedTallies add(PackedTallies other) {
        add(other.unpacked());
        return this;
    }

    SortedMap<Pad, Tally> unpacked() {
        var in = ByteBuffer.wrap(bytes, 0, size);
        var tallies = new TreeMap<Pad, Tally>();
        while (in.hasRemaining()) {
            tallies.merge(new Pad((int) read(in), (int) read(in)), Tally.read(() -> read(in)), Tally::add);
        }
        return tallies;
    }

    private static long read(ByteBuffer in) {
        long bits = 0;
        for (int shift = 0, next = MORE; (next & MORE) != 0; shift += 7) {
            next = in.get();
            bits |= (long) (next & SEVEN_BITS) << shift;
        }
        return (bits >>> 1) ^ -(bits & 1);
    }
}
