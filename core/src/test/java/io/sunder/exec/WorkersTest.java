package io.sunder.exec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.junit.jupiter.api.Test;

class WorkersTest {
    @Test
    void everyTaskRunsOnceOnAWorkerOfItsOwnEvenAfterAFailure() {
        try (Workers workers = Workers.of(4)) {
            assertThatThrownBy(() -> workers.forEach(9, (index, worker) -> {
                        throw new IllegalStateException("task");
                    }))
                    .hasMessage("task");
            AtomicIntegerArray busy = new AtomicIntegerArray(4);
            for (int count = 0; count < 300; count++) {
                int[] runs = new int[count];
                workers.forEach(count, (index, worker) -> {
                    assertThat(busy.getAndSet(worker, 1)).isZero();
                    workers.forEach(2, (inner, same) -> runs[index] += same == worker ? 1 : 100);
                    busy.set(worker, 0);
                });
                assertThat(Arrays.stream(runs).allMatch(each -> each == 2)).isTrue();
            }
        }
    }
}
