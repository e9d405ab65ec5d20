package files_test

import (
	"encoding/binary"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"

	"strut/sketch"
)

func TestSaveKeepsAttributesAndAccessLists(t *testing.T) {
	list := binary.LittleEndian.AppendUint32(nil, 2)
	const nobody = 0xffffffff
	for _, entry := range [][3]uint32{{1, 6, nobody}, {2, 4, 4321}, {4, 0, nobody}, {16, 4, nobody}, {32, 0, nobody}} { // tag, rights, user
		list = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(list, entry[0]|entry[1]<<16), entry[2])
	}
	for name, value := range map[string][]byte{"user.comment": []byte("second try"), "system.posix_acl_access": list} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "a.strut")
			save(t, path, sketch.New(sketch.Millimetre))
			if err := unix.Setxattr(path, name, value, 0); err != nil {
				t.Skip("the file system has none: ", err)
			}
			save(t, path, sketch.New(sketch.Inch))
			kept := make([]byte, len(value))
			if _, err := unix.Getxattr(path, name, kept); err != nil || string(kept) != string(value) {
				t.Errorf("it is %q: %v", kept, err)
			}
		})
	}
}
