"""Rating profiles."""

from typing import TYPE_CHECKING, Any, Unpack

from fmea_graph.api.base import FilePath, Handle, T
from fmea_graph.api.methods.base import MethodHandle

if TYPE_CHECKING:
    from fmea_graph.services.common.edit import Edit, EditOptions


class Profiles(MethodHandle[T]):
    def profile(self) -> dict[str, Any]:
        """The project's rating profile, with the keys of its TOML file."""
        from fmea_graph.model.profile_toml import profile_settings

        with self._context() as context:
            return profile_settings(context.profile)


class SettingProfiles(Handle[T]):
    def profiles(self) -> T:
        """The built-in rating profiles."""
        from fmea_graph.services.methods.profiles import built_in_table

        return self._tabulate(built_in_table())

    def read_profile(self, source: FilePath) -> dict[str, Any]:
        """A built-in profile by its name, or a TOML file, checked and with its base filled in."""
        from fmea_graph.model.profile_toml import profile_settings
        from fmea_graph.services.methods.profiles import load_profile

        return profile_settings(load_profile(source))

    def set_profile(
        self,
        source: FilePath,
        project: str | None = None,
        **how: Unpack["EditOptions"],
    ) -> "Edit":
        """Stores a built-in profile or a TOML file with a project.

        A project that does not exist is made, so that its first import is read on these scales.
        """
        from fmea_graph.services.methods.profiles import set_profile

        return set_profile(self._db, how, project, source)
