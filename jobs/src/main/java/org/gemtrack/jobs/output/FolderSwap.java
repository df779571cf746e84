package org.gemtrack.jobs.output;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** The commit where a folder is renamed at once, as on a disk or HDFS. Every reader sees one output whole, or none. */
record FolderSwap(Staging staging) implements Commit {
    static boolean suits(Path target) {
        return Set.of("file", "hdfs", "viewfs", "webhdfs", "swebhdfs")
                .contains(target.toUri().getScheme());
    }

    /** Brings back an output whose replacement was killed between the two renames. */
    static void recover(FileSystem files, Path target) throws IOException {
        for (Staging job : files.exists(target) ? List.<Staging>of() : Staging.of(files, target)) {
            Path replaced = job.at("replaced/" + target.getName());
            if (files.exists(job.draft())
                    && files.exists(replaced)
                    && !files.rename(replaced, target.getParent())
                    && !files.exists(target)) {
                throw new IOException("cannot put the earlier output back; it is in " + Storage.show(replaced));
            }
        }
    }

    @Override
    public void publish(List<Part> parts, List<String> drafts, Function<List<String>, byte[]> manifest)
            throws IOException {
        FileSystem files = staging.files();

        staging.requireOwner();
        if (files.exists(staging.target())) {
            files.mkdirs(staging.at("replaced"));
            staging.move(staging.target(), staging.at("replaced"));
        }
        // Into the parent: a rename to the name itself would land inside a folder that had just appeared there.
        if (!files.rename(staging.draft(), staging.target().getParent())) {
            throw files.exists(staging.target())
                    ? staging.lostRace()
                    : new UserError("cannot put the output at %s", Storage.show(staging.target()));
        }
        for (Staging other : staging.others()) {
            // Taken whole, so that a job that is still running cannot publish half of its files.
            files.rename(other.folder(), staging.folder());
        }
    }

    @Override
    public void close() throws IOException {
        recover(staging.files(), staging.target());
        staging.files().delete(staging.folder(), true);
    }
}
