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
 * Walks the two lists in which HDF5 1.10 indexes a dataset's chunks (File Format Specification 3.0, appendix C). jHDF's
 * own readers lose count, or fail, where chunks were never written.
 *
 * @param storage the file
 * @param sink takes the bytes and the number of each element, of which some may say "no chunk"
 */
record IndexBlocks(HdfBackingStorage storage, ObjLongConsumer<ByteBuffer> sink) {
    /** A signature, a version and a client. */
    private static final int PREFIX = 6;

    private static final int CHECKSUM = 4;

    /** The index of a dataset whose axes are all bounded. A long one has pages, and a bit for each that exists. */
    void fixedArray(long address) {
        int addressBytes = storage.getSizeOfOffsets();
        ByteBuffer header = block("FAHD", address, 2 + storage.getSizeOfLengths() + addressBytes);
        int elementBytes = header.get() & 0xFF;
        long pageSize = 1L << header.get();
        long count = Utils.readBytesAsUnsignedLong(header, storage.getSizeOfLengths());
        long data = address(header);
        if (data == Constants.UNDEFINED_ADDRESS) {
            return;
        }
        long pages = count > pageSize ? (count + pageSize - 1) / pageSize : 0;
        ByteBuffer block = block("FADB", data, addressBytes + (pages > 0 ? (pages + 7) / 8 : count * elementBytes));
        elements(block.position(PREFIX + addressBytes), elementBytes, 0, pages > 0 ? 0 : count);
        for (int page = 0; page < pages; page++) {
            if ((block.get(PREFIX + addressBytes + page / 8) & (0x80 >> (page % 8))) != 0) {
                long size = Math.min(pageSize, count - page * pageSize);
                long start = data + block.limit() + page * (pageSize * elementBytes + CHECKSUM);
                elements(checked(start, size * elementBytes), elementBytes, page * pageSize, size);
            }
        }
    }

    /** The index for one unlimited axis. Its data blocks come in groups, which double their number and size in turn. */
    void extensibleArray(long address) {
        int addressBytes = storage.getSizeOfOffsets();
        int statistics = 6 * storage.getSizeOfLengths();
        ByteBuffer header = block("EAHD", address, 6 + statistics + addressBytes);
        int elementBytes = header.get() & 0xFF;
        int indexBits = header.get() & 0xFF;
        int ownElements = header.get() & 0xFF;
        int leastElements = header.get() & 0xFF;
        int leastPointers = header.get() & 0xFF;
        int pageBits = header.get() & 0xFF;
        long indexBlock = address(header.position(header.position() + statistics));
        if (indexBlock == Constants.UNDEFINED_ADDRESS) {
            return;
        }
        int groups = 1 + indexBits - Integer.numberOfTrailingZeros(leastElements);
        int ownGroups = 2 * Integer.numberOfTrailingZeros(leastPointers);
        int pointers = 2 * (leastPointers - 1) + groups - ownGroups;
        ByteBuffer index =
                block("EAIB", indexBlock, (long) ownElements * elementBytes + (1L + pointers) * addressBytes);
        elements(index.position(PREFIX + addressBytes), elementBytes, 0, ownElements);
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
                            block("EADB", data, heading + size * elementBytes).position(PREFIX + heading),
                            elementBytes,
                            first,
                            size);
                }
            }
        }
    }

    private void elements(ByteBuffer block, int elementBytes, long first, long count) {
        for (long i = 0; i < count; i++) {
            sink.accept(block.slice(block.position(), elementBytes).order(block.order()), first + i);
            block.position(block.position() + elementBytes);
        }
    }

    private long address(ByteBuffer block) {
        return Utils.readBytesAsUnsignedLong(block, storage.getSizeOfOffsets());
    }

    /** Returns a checked block, at the start of its content. */
    private ByteBuffer block(String signature, long address, long contentBytes) {
        ByteBuffer block = checked(address, PREFIX + contentBytes);
        if (!StandardCharsets.US_ASCII.decode(block.slice(0, 5)).toString().equals(signature + '\0')) {
            throw new HdfException("an index of an unknown version");
        }
        return block.position(PREFIX);
    }

    private ByteBuffer checked(long address, long bytes) {
        if (bytes > storage.size()) {
            throw new HdfException("an index is larger than the file");
        }
        ByteBuffer block = storage.readBufferFromAddress(address, Math.toIntExact(bytes + CHECKSUM));
        ChecksumUtils.validateChecksum(block);
        return block.rewind();
    }
}
