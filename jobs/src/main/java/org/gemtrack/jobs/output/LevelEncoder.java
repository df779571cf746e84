package org.gemtrack.jobs.output;

import java.io.ByteArrayOutputStream;
import org.apache.parquet.bytes.BytesInput;

/** A page's repetition or definition levels, as Parquet's run lengths. Most columns are never null, or always. */
final class LevelEncoder {
    private final ByteArrayOutputStream runs = new ByteArrayOutputStream();
    private int level;
    private int length;

    void add(int next, int count) {
        if (next != level && count > 0) {
            endRun();
            level = next;
        }
        length += count;
    }

    private void endRun() {
        if (length > 0) {
            int header = length << 1;
            for (; header >= 0x80; header >>>= 7) {
                runs.write(header | 0x80);
            }
            runs.write(header);
            runs.write(level);
        }
        length = 0;
    }

    /** Returns the levels after their length, and starts anew. */
    BytesInput finish() {
        endRun();
        byte[] bytes = runs.toByteArray();
        runs.reset();
        return BytesInput.concat(BytesInput.fromInt(bytes.length), BytesInput.from(bytes));
    }
}
