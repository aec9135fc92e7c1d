package io.sunder.batch.runner;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** What runs a batch's tasks: this machine's threads, or a cluster. */
public interface Runner {
    /** Returns the storage that the tasks can reach. */
    Storage storage();

    /** Gives {@code results} just one result for each task, as they come and perhaps from several threads at once. */
    void run(List<RowTask> tasks, Consumer<Attempt> results) throws IOException;

    /** A kind of cluster, found as a service on the class path so that ordinary users need none of its libraries. */
    interface Cluster {
        /** Returns a runner on the cluster at {@code master}. It connects only once there is work. */
        Runner runner(String master);
    }
}
