/** Shows a view of the details pane by its own title, through the tab that holds it. */
export async function showTabOf(panel, name: string) {
  const tabs = panel.getByRole('tablist', { name: 'Details' });
  const own = panel.getByRole('tab', { name, exact: true });
  await tabs.waitFor();
  if (!(await own.isVisible())) {
    // A tab's tooltip ends with its views.
    const holder = tabs.getByTitle(new RegExp(`[(,] ?${name}[,)]`));
    const label = (await holder.count()) > 0 ? await holder.textContent() : name;
    if (await holder.isVisible()) await holder.click();
    else await panel.getByRole('combobox', { name: 'More tabs' }).first().selectOption({ label });
  }
  await own.click();
}
