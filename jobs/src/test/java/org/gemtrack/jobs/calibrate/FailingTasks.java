package org.gemtrack.jobs.calibrate;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.gemtrack.jobs.cli.Gemtrack;

/** While open, has Spark kill the first attempt at every task of this thread's jobs a moment after it starts. */
final class FailingTasks extends SparkListener implements AutoCloseable {
    private final SparkContext context = Gemtrack.spark().context().sc();
    private final AtomicInteger retries = new AtomicInteger();
    private final Set<Integer> stages = ConcurrentHashMap.newKeySet();

    FailingTasks() {
        context.setLocalProperty("failing", "yes");
        context.addSparkListener(this);
    }

    @Override
    public void onStageSubmitted(SparkListenerStageSubmitted stage) {
        if (stage.properties() != null && stage.properties().getProperty("failing") != null) {
            stages.add(stage.stageInfo().stageId());
        }
    }

    @Override
    public void onTaskStart(SparkListenerTaskStart start) {
        if (!stages.contains(start.stageId())) {
            return;
        }
        if (start.taskInfo().attemptNumber() > 0) {
            retries.incrementAndGet();
        } else {
            CompletableFuture.delayedExecutor(150, TimeUnit.MILLISECONDS)
                    .execute(() -> context.killTaskAttempt(start.taskInfo().taskId(), false, "test"));
        }
    }

    int retries() {
        return retries.get();
    }

    @Override
    public void close() {
        context.setLocalProperty("failing", null);
        context.removeSparkListener(this);
    }
}
