"""An output that is already there: which may be replaced, and what the new file keeps of it."""
import os
import pathlib
import shutil
import struct
import unittest

import numpy as np

from harness import TRIGEN, InFolder, execute
from matrices import assert_same, minimum_matrix

USER, OTHER, GROUP = 60001, 60002, 60003
ACL = "system.posix_acl_access"
AS_ROOT = os.geteuid() == 0
needs_root = unittest.skipUnless(AS_ROOT, "only root can give a file away")


def acl_for(reader):
    """Linux's form of "the owner may write, and besides only `reader` may read"."""
    entries = [(0x01, 6, -1), (0x02, 4, reader), (0x04, 0, -1), (0x10, 4, -1), (0x20, 0, -1)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


class Replacing(InFolder):
    def setUp(self):
        super().setUp()
        os.chmod(".", 0o777)
        shutil.copy(TRIGEN, "trigen")
        np.save("k.npy", minimum_matrix(3))
        os.chmod("k.npy", 0o644)
        self.output = pathlib.Path("l.npy")
        self.output.write_text("earlier")

    def give(self, owner, group, mode):
        os.chown(self.output, owner, group)
        self.output.chmod(mode)

    def run_job(self, status=0, ordinary=False, groups=()):
        """Gives the messages. Root may write to any file, so it can become an ordinary user."""
        who = {"user": USER, "group": USER, "extra_groups": groups} if ordinary and AS_ROOT else {}
        done = execute(*"./trigen run cholesky k.npy -o l.npy -S 50".split(), status=status, **who)
        if status == 0:
            assert_same(np.load(self.output), np.tri(3))
        else:
            self.assertEqual(self.output.read_text(), "earlier")
        return done.stderr

    def access(self):
        status = self.output.stat()
        return status.st_uid, status.st_gid, status.st_mode & 0o777

    def set_attribute(self, path, name, value):
        try:
            os.setxattr(path, name, value)
        except OSError as error:
            self.skipTest(f"this file system has no {name}: {error}")

    def test_a_read_only_output_is_refused(self):
        self.give(USER if AS_ROOT else -1, -1, 0o444)
        self.assertIn("l.npy is read-only", self.run_job(2, ordinary=True))
        self.output.rename("target.npy")
        self.output.symlink_to("target.npy")
        self.assertIn("l.npy is read-only", self.run_job(2, ordinary=True))

    @needs_root
    def test_another_users_output_is_refused(self):
        self.give(OTHER, GROUP, 0o644)
        self.assertIn("read-only", self.run_job(2, ordinary=True))
        self.give(OTHER, GROUP, 0o666)
        os.chmod(".", 0o1777)
        self.assertIn("another user's", self.run_job(2, ordinary=True))

    @needs_root
    def test_owner_group_and_mode_are_kept(self):
        self.give(OTHER, GROUP, 0o640)
        self.assertEqual((self.run_job(), self.access()), ("", (OTHER, GROUP, 0o640)))

    @needs_root
    def test_a_member_of_the_group_keeps_the_group(self):
        self.give(OTHER, GROUP, 0o660)
        self.assertIn("does not keep its owner", self.run_job(ordinary=True, groups=[GROUP]))
        self.assertEqual(self.access(), (USER, GROUP, 0o660))

    @needs_root
    def test_another_group_gains_nothing(self):
        self.give(USER, GROUP, 0o664)
        self.assertIn("does not keep its group", self.run_job(ordinary=True))
        self.assertEqual(self.access(), (USER, USER, 0o644))

    def test_attributes_are_kept(self):
        kept = {"user.origin": b"a survey", ACL: acl_for(OTHER)}
        for name, value in kept.items():
            self.set_attribute(self.output, name, value)
        self.assertEqual(self.run_job(), "")
        self.assertEqual({name: os.getxattr(self.output, name) for name in kept}, kept)

    def test_the_folder_adds_no_reader(self):
        self.set_attribute(".", "system.posix_acl_default", acl_for(OTHER))
        self.run_job()
        self.assertNotIn(ACL, os.listxattr(self.output))

    def test_a_hard_link_is_warned_of(self):
        os.link(self.output, "backup")
        self.assertIn("hard links", self.run_job())
        self.assertEqual(pathlib.Path("backup").read_text(), "earlier")

    def test_a_new_output_follows_the_umask(self):
        self.output.unlink()
        self.addCleanup(os.umask, os.umask(0o027))
        self.run_job()
        self.assertEqual(self.access()[2], 0o640)


if __name__ == "__main__":
    unittest.main()
