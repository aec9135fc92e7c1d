package io.sunder.io.array;

import io.jhdf.Constants;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.function.ObjLongConsumer;

/**
 * The index of chunks of a dataset with one unlimited axis (HDF5 File Format Specification 3.0, VII.D). jHDF's own
 * reader loses count at the first chunk that was never written.
 */
final class ExtensibleArray {
    /** A signature, a version and a client. */
    private static final int PREFIX = 6;

    private static final int CHECKSUM = 4;

    private final HdfBackingStorage storage;
    private final ObjLongConsumer<ByteBuffer> sink;
    private final int addressBytes;
    private final int elementBytes;
    private final int indexBits;
    private final int ownElements;
    private final int leastElements;
    private final int leastPointers;
    private final int pageBits;
    private final long indexBlock;

    private ExtensibleArray(HdfBackingStorage storage, long address, ObjLongConsumer<ByteBuffer> sink) {
        this.storage = storage;
        this.sink = sink;
        addressBytes = storage.getSizeOfOffsets();
        int statistics = 6 * storage.getSizeOfLengths();
        ByteBuffer header = block("EAHD", address, 6 + statistics + addressBytes);
        elementBytes = header.get() & 0xFF;
        indexBits = header.get() & 0xFF;
        ownElements = header.get() & 0xFF;
        leastElements = header.get() & 0xFF;
        leastPointers = header.get() & 0xFF;
        pageBits = header.get() & 0xFF;
        indexBlock = address(header.position(header.position() + statistics));
    }

    /** Hands {@code sink} the bytes and the number of each element, of which some may say "no chunk". */
    static void forEach(HdfBackingStorage storage, long address, ObjLongConsumer<ByteBuffer> sink) {
        ExtensibleArray array = new ExtensibleArray(storage, address, sink);
        if (array.indexBlock != Constants.UNDEFINED_ADDRESS) {
            array.walk();
        }
    }

    /** Data blocks come in groups, which double in turn the number of blocks and the size of each. */
    private void walk() {
        int groups = 1 + indexBits - Integer.numberOfTrailingZeros(leastElements);
        int ownGroups = 2 * Integer.numberOfTrailingZeros(leastPointers);
        int pointers = 2 * (leastPointers - 1) + groups - ownGroups;
        ByteBuffer index = block("EAIB", indexBlock, ownElements * elementBytes + (1L + pointers) * addressBytes);
        elements(index.position(PREFIX + addressBytes), 0, ownElements);
        int heading = addressBytes + (indexBits + 7) / 8;
        long first = ownElements;
        for (int group = 0; group < groups; group++) {
            long blocks = 1L << (group / 2);
            long size = (long) leastElements << ((group + 1) / 2);
            ByteBuffer addresses = index;
            if (group >= ownGroups) {
                long secondary = address(index);
                if (secondary == Constants.UNDEFINED_ADDRESS) {
                    first += blocks * size;
                    continue;
                }
                if (size > 1L << pageBits) {
                    throw new HdfException("too many chunks along an unlimited axis");
                }
                addresses = block("EASB", secondary, heading + blocks * addressBytes)
                        .position(PREFIX + heading);
            }
            for (long block = 0; block < blocks; block++, first += size) {
                long data = address(addresses);
                if (data != Constants.UNDEFINED_ADDRESS) {
                    elements(
                            block("EADB", data, heading + size * elementBytes).position(PREFIX + heading), first, size);
                }
            }
        }
    }

    private void elements(ByteBuffer block, long first, long count) {
        for (long i = 0; i < count; i++) {
            sink.accept(block.slice(block.position(), elementBytes).order(block.order()), first + i);
            block.position(block.position() + elementBytes);
        }
    }

    private long address(ByteBuffer block) {
        return Utils.readBytesAsUnsignedLong(block, addressBytes);
    }

    /** Returns a checked block, at the start of its content. */
    private ByteBuffer block(String signature, long address, long contentBytes) {
        if (contentBytes > storage.size()) {
            throw new HdfException("an index is larger than the file");
        }
        ByteBuffer block = storage.readBufferFromAddress(address, Math.toIntExact(PREFIX + contentBytes + CHECKSUM));
        ChecksumUtils.validateChecksum(block);
        if (!StandardCharsets.US_ASCII.decode(block.slice(0, 5)).toString().equals(signature + '\0')) {
            throw new HdfException("an index of an unknown version");
        }
        return block.position(PREFIX);
    }
}
