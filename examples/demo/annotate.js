// Uses gltape's page API to name three.js's GL objects and group its calls. Captures work without this, and read
// better with it.
const { gltape } = globalThis;

function labelOnUpload(gl, attribute, binding, name) {
  attribute?.onUpload(() => gltape.label(gl.getParameter(binding), name));
}

function annotateMesh(renderer, mesh) {
  const gl = renderer.getContext();
  const { name, geometry, material, instanceMatrix, instanceColor } = mesh;
  for (const [use, attribute] of Object.entries({ ...geometry.attributes, instanceMatrix, instanceColor })) {
    labelOnUpload(gl, attribute, gl.ARRAY_BUFFER_BINDING, `${name} ${use}`);
  }
  labelOnUpload(gl, geometry.index, gl.ELEMENT_ARRAY_BUFFER_BINDING, `${name} indices`);

  mesh.onBeforeShadow = mesh.onBeforeRender = () => gltape.pushGroup(name);
  mesh.onAfterShadow = () => gltape.popGroup();
  mesh.onAfterRender = () => {
    gltape.label(gl.getParameter(gl.VERTEX_ARRAY_BINDING), name);
    gltape.label(gl.getParameter(gl.CURRENT_PROGRAM), `${material.type} of ${name}`);
    if (material.map) gltape.label(renderer.properties.get(material.map).__webglTexture, material.map.name);
    gltape.popGroup();
    // Once is enough for the names.
    mesh.onAfterRender = () => gltape.popGroup();
  };
}

export function annotate(renderer, scene) {
  for (const mesh of scene.children.filter((child) => child.isMesh)) annotateMesh(renderer, mesh);

  const renderShadows = renderer.shadowMap.render.bind(renderer.shadowMap);
  renderer.shadowMap.render = (...parameters) => {
    gltape.pushGroup('Shadow map');
    renderShadows(...parameters);
    gltape.popGroup();
  };
}
