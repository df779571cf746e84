package org.gemtrack.jobs.input;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Decodes Parquet's hybrid of run lengths and bit packing, in which levels and dictionary indices are stored. */
final class RunLengths {
    private final ByteBuffer in;
    private final int width;

    /** The values left in the current run. */
    private long left;

    private boolean packed;
    private int repeated;
    private long bits;
    private int bitCount;

    RunLengths(ByteBuffer in, int width) {
        this.in = in;
        this.width = width;
        // Values of no width are all zero, and take no bytes.
        left = width == 0 ? Long.MAX_VALUE : 0;
    }

    void read(int[] values, int count) {
        for (int at = 0; at < count; ) {
            if (left == 0) {
                startRun();
            }
            int end = at + (int) Math.min(left, count - at);
            if (packed) {
                unpack(values, at, end);
            } else {
                Arrays.fill(values, at, end, repeated);
            }
            left -= end - at;
            at = end;
        }
    }

    private void startRun() {
        long header = 0;
        for (int shift = 0, next = 0x80; next >= 0x80; shift += 7) {
            next = in.get() & 0xff;
            header |= (long) (next & 0x7f) << shift;
        }
        packed = (header & 1) == 1;
        left = ((header >>> 1) & Integer.MAX_VALUE) * (packed ? 8 : 1);
        repeated = 0;
        for (int shift = 0; !packed && shift < width; shift += 8) {
            repeated |= (in.get() & 0xff) << shift;
        }
    }

    private void unpack(int[] values, int from, int to) {
        long held = bits, mask = (1L << width) - 1;
        int count = bitCount;
        for (int i = from; i < to; i++) {
            for (; count < width; count += 8) {
                held |= (in.get() & 0xffL) << count;
            }
            values[i] = (int) (held & mask);
            held >>>= width;
            count -= width;
        }
        bits = held;
        bitCount = count;
    }
}
