package org.gemtrack.jobs.engine;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.util.LongAccumulator;

/** Prints how far a long job has come. It rests on an accumulator, which is good enough for that and for no result. */
public final class Progress extends SparkListener implements AutoCloseable {
    private static final long INTERVAL = TimeUnit.SECONDS.toNanos(4);

    private final SparkContext context;
    private final Console console;
    private final long total;
    private final LongAccumulator events, hits;
    private final Map<Object, Long> running = new HashMap<>();
    private long searched;
    private long shown = System.nanoTime();

    /** Starts to watch a job of so many events, or of an unknown number if that is not positive. */
    public Progress(Engine engine, Console console, long total) {
        context = engine.context().sc();
        this.console = console;
        this.total = total;
        events = context.longAccumulator("events");
        hits = context.longAccumulator("hits");
        context.addSparkListener(this);
    }

    /** The events that a task has done, and the hits that it has tried of a large one. */
    public record Counters(LongAccumulator events, LongAccumulator hits) implements Serializable {}

    public Counters counters() {
        return new Counters(events, hits);
    }

    @Override
    public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate heartbeat) {
        searched = 0;
        for (var tasks = heartbeat.accumUpdates().iterator(); tasks.hasNext(); ) {
            var task = tasks.next();
            for (var updates = task._4().iterator(); updates.hasNext(); ) {
                AccumulableInfo update = updates.next();
                if (update.id() == events.id() && update.update().get() instanceof Long count) {
                    running.put(task._1(), count);
                } else if (update.id() == hits.id() && update.update().get() instanceof Long count) {
                    searched = Math.max(searched, count);
                }
            }
        }
        show();
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
        running.remove(end.taskInfo().taskId());
        searched = 0;
        show();
    }

    private void show() {
        long done = events.sum()
                + running.values().stream().mapToLong(Long::longValue).sum();
        if (System.nanoTime() - shown < INTERVAL || (done == 0 && searched == 0) || done == total) {
            return;
        }
        shown = System.nanoTime();
        String within = searched > 0 ? String.format(Locale.ROOT, "; at hit %,d of a large one", searched) : "";
        if (total > 0) {
            console.progress(
                    "%3d%%  %,d of %,d events%s",
                    Math.min(100, 100 * done / total), Math.min(done, total), total, within);
        } else {
            console.progress("%,d events so far%s", done, within);
        }
    }

    @Override
    public void close() {
        context.removeSparkListener(this);
    }
}
