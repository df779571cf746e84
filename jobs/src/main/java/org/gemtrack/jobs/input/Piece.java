package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Rows of a file that one task reads: those of a block, from one index up to another. */
record Piece(Source source, int block, long from, long to) implements Serializable {
    private static final long TASK_BYTES = 128 << 20;

    /** Deals the files' rows, in order, into about equal tasks. A large block is cut, so that every core has work. */
    static List<List<Piece>> plan(List<Source> sources, int cores) {
        long bytes = sources.stream().mapToLong(source -> source.file().bytes()).sum();
        long rows = rows(sources);
        double share = rows / (cores * Math.ceil((double) bytes / TASK_BYTES / cores));
        var tasks = new TreeMap<Long, List<Piece>>();
        long before = 0;
        for (Source source : sources) {
            for (int block = 0; block < source.file().blocks().size(); block++) {
                long size = source.file().blocks().get(block);
                // Each cut has to skip the rows before it, so there are no more than can run at once.
                long cuts = source.file().isCounted()
                        ? Math.min(Math.min(size, cores), (long) Math.ceil(size / share - 0.01))
                        : 1;
                cuts = Math.max(cuts, Long.signum(size));
                for (long cut = 0; cut < cuts; cut++) {
                    var piece = new Piece(source, block, size * cut / cuts, size * (cut + 1) / cuts);
                    long task = (long) ((before + (piece.from + piece.to) / 2.0) / share);
                    tasks.computeIfAbsent(task, unused -> new ArrayList<>()).add(piece);
                }
                before += size;
            }
        }
        return tasks.isEmpty() ? List.of(List.of()) : List.copyOf(tasks.values());
    }

    static long rows(List<Source> sources) {
        return sources.stream()
                .flatMap(source -> source.file().blocks().stream())
                .mapToLong(Long::longValue)
                .sum();
    }
}
