package io.sunder.exec;

import io.sunder.audio.InputException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A fixed team of threads for loops whose tasks take microseconds, where an executor's queues and futures would
 * allocate in every iteration. Results do not depend on the team's size as long as tasks are cut without regard to it.
 * One thread drives a team; a loop started from inside a task runs on that task's thread.
 */
public final class Workers implements AutoCloseable {
    /** Runs everything on the calling thread, and may be shared. */
    public static final Workers SERIAL = new Workers(1);

    /** Waking a parked thread costs tens of microseconds, about as long as the gap between two loops. */
    private static final int SPINS_BEFORE_PARKING = 2_000;

    private static final int MAX_THREADS = 1_024;

    /** One turn of a loop. */
    @FunctionalInterface
    public interface Task {
        /** Does task {@code index}; {@code worker}, below {@link #count()}, picks the scratch space to use. */
        void run(int index, int worker);
    }

    private final Thread[] helpers;
    private final AtomicInteger unclaimed = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private volatile @Nullable Task task;
    private volatile @Nullable Thread driver;
    private volatile int taskCount;
    private volatile boolean closed;

    private Workers(int threads) {
        helpers = new Thread[threads - 1];
    }

    /** Starts a team of {@code threads}, the calling thread among them. */
    public static Workers of(int threads) {
        Workers team = new Workers(threads);
        for (int i = 0; i < team.helpers.length; i++) {
            int worker = i + 1;
            team.helpers[i] = new Thread(() -> team.serve(worker), "sunder-worker-" + worker);
            team.helpers[i].setDaemon(true);
            team.helpers[i].start();
        }
        return team;
    }

    /** Returns a number of threads that a user gave, if a team can have it. */
    public static int checked(int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException(threads + " threads were asked for; give from 1 to " + MAX_THREADS + ".");
        }
        return threads;
    }

    /** Returns the number of threads. */
    public int count() {
        return helpers.length + 1;
    }

    /** Runs tasks 0 to {@code count - 1}, waits for them all, and rethrows the first failure. */
    public void forEach(int count, Task body) {
        if (helpers.length == 0 || task != null) {
            int worker = currentWorker();
            for (int i = 0; i < count; i++) {
                body.run(i, worker);
            }
            return;
        }
        driver = Thread.currentThread();
        task = body;
        taskCount = count;
        unfinished.set(count);
        unclaimed.set(count);
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
        drain(0);
        for (int spins = 0; unfinished.get() > 0; spins++) {
            pause(spins);
        }
        task = null;
        Throwable thrown = failure.getAndSet(null);
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    private int currentWorker() {
        for (int i = 0; i < helpers.length; i++) {
            if (helpers[i].equals(Thread.currentThread())) {
                return i + 1;
            }
        }
        return 0;
    }

    private void serve(int worker) {
        for (int spins = 0; !closed; spins++) {
            if (unclaimed.get() > 0) {
                drain(worker);
                spins = 0;
            }
            pause(spins);
        }
    }

    private void drain(int worker) {
        for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
            if (!unclaimed.compareAndSet(left, left - 1)) {
                continue;
            }
            // Read after the claim: the loop cannot end, nor another start, while a claimed task is unfinished.
            Task body = task;
            try {
                if (body != null && failure.get() == null) {
                    body.run(taskCount - left, worker);
                }
            } catch (RuntimeException | Error thrown) {
                failure.compareAndSet(null, thrown);
            }
            if (unfinished.decrementAndGet() == 0 && worker != 0) {
                LockSupport.unpark(driver);
            }
        }
    }

    private static void pause(int spins) {
        if (spins < SPINS_BEFORE_PARKING) {
            Thread.onSpinWait();
        } else {
            LockSupport.park();
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Thread helper : helpers) {
            LockSupport.unpark(helper);
        }
    }
}
