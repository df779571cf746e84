package org.gemtrack.jobs.input;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Brings the rows of each event together, from any order and any files, and keeps their order. It shuffles blocks of
 * many hits, since Spark's cost is by the record.
 */
final class HitShuffle {
    /** What is gathered in memory at once. */
    private static final long BUCKET_ROWS = 300_000;

    /** Few and long tasks write few files, and merge few spectra. */
    private static final int TASK_BUCKETS = 32;

    private static final int BUFFER_BYTES = 16 << 20;

    private HitShuffle() {}

    /** Where a block goes, and where it came from. */
    private record Tag(int bucket, int task, int round) implements Serializable, Comparable<Tag> {
        @Override
        public int compareTo(Tag other) {
            return task == other.task ? Integer.compare(round, other.round) : Integer.compare(task, other.task);
        }
    }

    private static final class ByBucket extends Partitioner {
        private static final long serialVersionUID = 1;

        private final int buckets;

        ByBucket(int buckets) {
            this.buckets = buckets;
        }

        @Override
        public int numPartitions() {
            return buckets;
        }

        @Override
        public int getPartition(Object tag) {
            return ((Tag) tag).bucket;
        }
    }

    /** Takes the rows, each of which lasts until the next, and about how many there are. */
    static JavaRDD<RawEvent> events(JavaRDD<RowReader> rows, long count, int cores, Layout layout, int maxHits) {
        int tasks = cores * (int) (1 + count / (BUCKET_ROWS * TASK_BUCKETS * cores));
        int buckets = tasks * (int) (1 + count / (BUCKET_ROWS * tasks));
        return rows.mapPartitionsToPair(ofTask -> new Packer(ofTask, buckets, layout))
                .repartitionAndSortWithinPartitions(new ByBucket(buckets))
                .mapPartitions(blocks -> {
                    var groups = new HitGroups(layout, maxHits);
                    blocks.forEachRemaining(block -> HitBlock.unpack(block._2, layout, groups));
                    return groups.events();
                })
                .coalesce(tasks);
    }

    /** Fills a block for each bucket, and yields them all whenever the buffer is full. */
    private static final class Packer implements Iterator<Tuple2<Tag, byte[]>> {
        private final Iterator<RowReader> rows;
        private final int buckets;
        private final double[] values;
        private final Deque<Tuple2<Tag, byte[]>> ready = new ArrayDeque<>();
        private int round;

        Packer(Iterator<RowReader> rows, int buckets, Layout layout) {
            this.rows = rows;
            this.buckets = buckets;
            values = new double[layout.fields().size()];
        }

        @Override
        public boolean hasNext() {
            return !ready.isEmpty() || rows.hasNext();
        }

        @Override
        public Tuple2<Tag, byte[]> next() {
            try {
                if (ready.isEmpty()) {
                    pack();
                }
                return ready.remove();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void pack() throws IOException {
            var blocks = new HitBlock[buckets];
            for (int bytes = 0; bytes < BUFFER_BYTES && rows.hasNext(); ) {
                RowReader row = rows.next();
                int bucket = (int) ((row.key().hash() >>> 33) % buckets);
                if (blocks[bucket] == null) {
                    blocks[bucket] = new HitBlock();
                }
                row.hit(values);
                bytes += blocks[bucket].add(row.key(), row.isSelected(), values);
            }
            for (int bucket = 0; bucket < buckets; bucket++) {
                if (blocks[bucket] != null) {
                    ready.add(new Tuple2<>(
                            new Tag(bucket, TaskContext.getPartitionId(), round), blocks[bucket].toBytes()));
                }
            }
            round++;
        }
    }
}
